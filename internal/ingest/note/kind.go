package note

// A Kind is a reason for a note.
type Kind uint8

// The kinds. The table below gives the words of each.
const (
	// Worded is the kind of a note that brings its own words.
	Worded Kind = iota

	// What happens to whole files.

	UnwantedFile
	UnmatchedFile
	NearlyMatchedFile
	ExcludedFile
	MisnamedFile
	WordlessFile
	SecondCopy
	SameNames
	EmptyFolder
	EmptyFile
	LoneSensor
	UnequalPair
	UnlabelledFile
	OtherPosition
	OtherSensorFile
	OtherSensorSheet
	OtherSheet
	NoAccelerometer
	NoGyroscope
	IncompleteFile
	CopiedRecording
	SharedSamples
	UnknownPlatform
	UnknownZone
	OtherActivity
	UntestedException
	OddSensor
	OddGyroscope
	NotCalibrated

	// What happens to rows. A row that was left out for several reasons counts under the first.

	RemarkRow
	DamagedRow
	DamagedBlock
	UnwantedRow
	OwnerlessRow
	UnpairedRow
	LoneActivity
	StrayStamp
	NonWear
	MissingValue
	BridgedValue
	PastLimit
	BridgedLimit
	Unmeasured
	RepeatedStamp
	StaleStamp
	LoneRow
	UnequalResets

	OneSensorRan
	IncompleteSpan
	UnlabelledRow
	NoNewValue
	OtherSensorRow
	LostTime
	TooFewRows
	UnreadableFile
	UnreadableRest
	Unaccounted

	// What the timeline finds in rows that it keeps.

	Gap
	SetBack
	IgnoredJump
	IgnoredStamp
	WrappedStamp
	DisorderedStamp
	SpreadStamp
	BurstStamp
	RoundedStamp
	UncertainStamp
	RateChange
	SensorAlone
	SensorBrieflyAlone
	StaleHold
	KeptUnmeasured
	KeptNonWear
	WornStill

	// What happens to labels and names.

	IdleLabel
	FaultyLabel
	UnmatchedLabel
	OverlappingLabel
	ShiftedLabels
	AssumedUTC
	UserSpellings
	TrialSpellings

	// What the windows, the split and the balance leave out. Their rows are the samples of recordings, and not those of files.

	UnlistedSamples
	UnlabelledSamples
	TrimmedSamples
	RestOfSpan
	RestOfRecording
	ShortSpan
	ShortRecording
	UnlistedWindow
	WindowlessUser
	WindowlessClass
	UnusedLabel
	LookAlikeUsers
	SharedUsers
	Unbalanced
	MostlyUnbalanced
	Undated
	LateDates
	SlowTime
	CountedOnce
	UnwornEnd
)

// String gives the name that the kind has in JSON.
func (k Kind) String() string { return kinds[k].name }

// IsOfWindows reports whether the kind arises after the reading, when recordings are cut into windows.
func (k Kind) IsOfWindows() bool { return k >= UnlistedSamples }
