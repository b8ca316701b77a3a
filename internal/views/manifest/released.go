package manifest

// unprofiledVersion is that of the releases whose manifests record no profile.
const unprofiledVersion = "0.1.0"

// releasedProfiles gives the profile of each built-in recipe of those releases, by the recipe's fingerprint. It never changes, so
// their entries keep their profiles whatever becomes of the built-in recipes.
var releasedProfiles = map[string]string{
	"16969707b4dccda2": "default",   // DSADS
	"09ce3b8690c945db": "default",   // HARTH at 466708c
	"e2e182a1f4ef1bf4": "default",   // HARTH at 5d588eb
	"c3bb0d313fcb9bd9": "default",   // HHAR
	"9a94723362fca17f": "default",   // KuHar at 466708c
	"e31c3141520a8d8d": "default",   // KuHar at 5d588eb
	"41874329ed0db927": "default",   // MHEALTH
	"0168543cd58ad5a4": "default",   // MotionSense
	"6d26b448213fba03": "default",   // PAMAP2
	"e0491cf329d661ce": "default",   // RealWorld_thigh
	"374a821c85008943": "default",   // RealWorld_upperarm
	"99a8b8a9dce1ea21": "default",   // RealWorld_waist
	"f9099afb3698ef94": "default",   // Shoaib
	"d0c403baf7efb6b0": "default",   // UCI
	"0316329be317cac7": "default",   // UMAFall
	"4af07b1bc087ea56": "default",   // USC-HAD
	"689d59318e087071": "default",   // WHARF
	"d2c8a36c30e99834": "default",   // WISDM
	"48b89b6f8b94f012": "default",   // WISDM-v1
	"bd0611683f9d593c": "harth",     // HARTH at 466708c
	"f319ec850f3cfda5": "harth",     // HARTH at 5d588eb
	"232324132ced5154": "jordao",    // MHEALTH
	"c40006c83edeb97d": "jordao",    // PAMAP2
	"240606993224282d": "jordao",    // USC-HAD
	"7095824f09704b51": "jordao",    // UTD-1
	"fa1c4920bd171402": "jordao",    // UTD-2
	"c79584c12226ac8d": "jordao",    // WHARF
	"14eef99f66563ae7": "jordao",    // WISDM-v1 at 466708c
	"a1ea586df68ebe80": "jordao",    // WISDM-v1 at 5d588eb
	"e46ca067d8570f6f": "published", // KuHar
	"f1e2a285ffb324d7": "published", // MotionSense
	"d951bac2fe35bd4a": "published", // RealWorld_thigh
	"f1944485ed20b1aa": "published", // RealWorld_upperarm
	"96dc0b1612fc146a": "published", // RealWorld_waist
	"d932b5b0dabb3c27": "published", // UCI
	"f31d45db8d3e2325": "published", // WISDM
	"6a725ad835e90886": "reallife",  // RealLifeHAR
	"b7381702f3e3b306": "reallife",  // RealLifeHAR_accel_gps
	"9e1b7ad1734771b6": "reallife",  // RealLifeHAR_no_gyro
	"3eaf934448d460fd": "siirtola",  // MHEALTH
	"b3dc372405607aeb": "siirtola",  // Shoaib
	"3f373ba60d7b8453": "siirtola",  // Shoaib_pocket
	"85fcb63d18abfae2": "siirtola",  // WISDM-v1 at 5d588eb
	"8983d292f6a1d68b": "siirtola",  // WISDM-v1 at 466708c
}
