package features

// These features do not change when the phone is rotated. Each sensor is projected onto its own principal axes, of which the
// first is usually the vertical for an accelerometer in motion.

import (
	"errors"
	"math"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func prepareInvariant(s Shape) (extractor, error) {
	sensors, spectrum := s.sensors(), NewSpectrum(s.Steps)
	if sensors == nil || s.Steps < 16 {
		return nil, errors.New("need channels named NAME-x, NAME-y and NAME-z, and windows of 16 samples or more")
	}
	return func(out *row, channels [][]float64) {
		var first principalFrame
		for i, t := range sensors {
			f := newPrincipalFrame(t.axes(channels))
			if f.describe(out, t.name, spectrum); i == 0 {
				first = f
			} else {
				f.relate(out, t.name, first)
			}
		}
	}, nil
}

// A principalFrame is a sensor's mean-centred signal, with its principal axes and its projections onto them.
type principalFrame struct {
	x           [][]float64
	axes        [3][3]float64 // by falling variance; each signed so that its skew is positive
	projections [3][]float64
	variances   [3]float64
}

func newPrincipalFrame(axes [][]float64) (f principalFrame) {
	covariance := mat.NewSymDense(3, nil)
	for i, axis := range axes {
		f.x = append(f.x, centered(axis))
		for j := range f.x {
			covariance.SetSym(i, j, floats.Dot(f.x[i], f.x[j])/float64(len(axis)))
		}
	}
	var eigen mat.EigenSym
	vectors := mat.NewDense(3, 3, nil)
	if eigen.Factorize(covariance, true) {
		eigen.VectorsTo(vectors)
	}
	for k := range f.axes {
		mat.Col(f.axes[k][:], 2-k, vectors)
		f.projections[k] = f.project(f.axes[k])
		m := momentsOf(f.projections[k])
		if f.variances[k] = m.deviation * m.deviation; m.skew < 0 {
			floats.Scale(-1, f.axes[k][:])
			floats.Scale(-1, f.projections[k])
		}
	}
	return f
}

func (f principalFrame) project(axis [3]float64) []float64 {
	out := make([]float64, len(f.x[0]))
	for i, x := range f.x {
		floats.AddScaled(out, axis[i], x)
	}
	return out
}

func (f principalFrame) variance() float64 { return floats.Sum(f.variances[:]) }

func (f principalFrame) describe(out *row, name string, spectrum *Spectrum) {
	steps := len(f.x[0])
	out.add(name, "variance", f.variance())
	power := make([]float64, steps/2+1)
	for k, x := range f.projections {
		axis := name + "-axis" + strconv.Itoa(k+1)
		out.add(axis, "variance", f.variances[k])
		out.add(axis, "share", f.variances[k]/f.variance())
		describeShape(out, axis, x)
		floats.Add(power, spectrum.Power(x))
	}
	describePower(out, name, power)
	describePower(out, name+"-axis1", spectrum.Power(f.projections[0]))

	norm := magnitude(f.x)
	out.add(name+"-size", "variation", momentsOf(norm).deviation/mean(norm))
	describeShape(out, name+"-size", norm)
	describePower(out, name+"-size", spectrum.Power(norm))

	var lags []float64
	for lag := 1; lag <= min(steps/2, 30); lag++ {
		sum := 0.0
		for _, x := range f.x {
			sum += floats.Dot(x[lag:], x[:steps-lag])
		}
		lags = append(lags, sum/float64(steps-lag)/f.variance())
	}
	out.addSeries(name, "lag", 1, lags)
}

// describeShape adds statistics of a signal that do not depend on its scale.
func describeShape(out *row, name string, x []float64) {
	m, slope, percentiles := momentsOf(x), momentsOf(differences(x)), sortedOf(x)
	out.add(name, "skew", m.skew)
	out.add(name, "kurtosis", m.kurtosis)
	out.add(name, "slope-size", slope.deviation/m.deviation)
	out.add(name, "slope-skew", slope.skew)
	out.add(name, "slope-kurtosis", slope.kurtosis)
	for _, percent := range []int{0, 25, 50, 75, 100} {
		out.add(name, "p"+strconv.Itoa(percent), (percentiles.at(float64(percent))-m.mean)/m.deviation)
	}
}

// describePower adds the share of the power above 0 Hz in each of ten bands, and the spectrum's centroid, entropy and peak.
func describePower(out *row, name string, power []float64) {
	power = power[1:]
	total, bands := floats.Sum(power), make([]float64, 10)
	var centroid, entropy float64
	for k, p := range power {
		share := p / total
		bands[k*len(bands)/len(power)] += share
		centroid, entropy = centroid+float64(k+1)*share, entropy-share*math.Log(share+1e-12)
	}
	out.addSeries(name, "band", 0, bands)
	out.add(name, "centroid", centroid)
	out.add(name, "entropy", entropy)
	out.add(name, "peak", float64(floats.MaxIdx(power)+1))
	out.add(name, "peak-share", floats.Max(power)/total)
}

// relate adds features that compare this sensor with the first one, along the first one's axes.
func (f principalFrame) relate(out *row, name string, first principalFrame) {
	out.add(name, "to-first", f.variance()/first.variance())
	for k, axis := range first.axes {
		prefix := name + "-along" + strconv.Itoa(k+1)
		out.add(prefix, "share", math.Pow(momentsOf(f.project(axis)).deviation, 2)/f.variance())
		out.add(prefix, "correlation", math.Abs(correlation(first.projections[0], f.projections[k])))
	}
	out.add(name, "size-correlation", correlation(magnitude(f.x), magnitude(first.x)))
	out.add(name, "size-to-axis1", correlation(magnitude(f.x), first.projections[0]))
}
