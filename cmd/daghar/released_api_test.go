package main_test

// Programs that were written against release 0.1.0 must still compile. This file uses every name that it exported, and
// stops compiling if one is removed or gets another type. Fields are taken by address, so that their types match exactly.

import (
	"context"
	"embed"
	"iter"
	"testing"

	"daghar/configs"
	"daghar/pipelines"
	"daghar/readers"
)

type emitFunc = func(*readers.Recording) error

// The exported names of package readers.
var (
	_ *string         = &new(readers.Channel).Name
	_ *readers.Sensor = &new(readers.Channel).Sensor
	_ *readers.Unit   = &new(readers.Channel).Unit
	_ *bool           = &new(readers.Channel).Gravity
	_ *[]float64      = &new(readers.Channel).Values

	_ func() int                                  = new(readers.Dataset).Batches
	_ func() error                                = new(readers.Dataset).Close
	_ func(int, emitFunc) (readers.Report, error) = new(readers.Dataset).ReadBatch
	_ func() iter.Seq2[*readers.Recording, error] = new(readers.Dataset).Recordings

	_ *string = &new(readers.File).Path
	_ *string = &new(readers.File).SHA256

	_ *int    = &new(readers.Note).Count
	_ *string = &new(readers.Note).Unit
	_ *string = &new(readers.Note).Reason
	_ *string = &new(readers.Note).Remedy
	_ *string = &new(readers.Note).File
	_ *int    = &new(readers.Note).Line
	_ *bool   = &new(readers.Note).Kept

	_ func(string, readers.Options) (*readers.Dataset, error) = readers.Open

	_ *string                       = &new(readers.Options).Reader
	_ *string                       = &new(readers.Options).Position
	_ *bool                         = &new(readers.Options).Published
	_ *func(string) bool            = &new(readers.Options).Wanted
	_ func(readers.Options) float64 = readers.Options.Rate
	_ func(readers.Options) error   = readers.Options.Validate

	_ *float64                          = &new(readers.Origin).Rate
	_ *int                              = &new(readers.Origin).First
	_ *[]int                            = &new(readers.Origin).Rows
	_ func(readers.Origin, float64) int = readers.Origin.Row

	_ *string            = &new(readers.Recording).User
	_ *string            = &new(readers.Recording).Serial
	_ *string            = &new(readers.Recording).Position
	_ *string            = &new(readers.Recording).Source
	_ *float64           = &new(readers.Recording).Rate
	_ *[]readers.Channel = &new(readers.Recording).Channels
	_ *[]readers.Span    = &new(readers.Recording).Spans
	_ *readers.Origin    = &new(readers.Recording).Origin
	_ *int               = &new(readers.Recording).Offset
	_ *bool              = &new(readers.Recording).Continues
	_ func() int         = new(readers.Recording).Len
	_ func() float64     = new(readers.Recording).Seconds

	_ *[]readers.File = &new(readers.Report).Files
	_ *[]readers.Note = &new(readers.Report).Notes

	_ *string  = &new(readers.Span).Activity
	_ *float64 = &new(readers.Span).Start
	_ *float64 = &new(readers.Span).End
)

// The exported names of package pipelines.
var (
	_ func(string, string) (*pipelines.Recipe, error) = pipelines.Builtin

	_ *[]pipelines.Window                    = &new(pipelines.Index).Windows
	_ *[]pipelines.Shape                     = &new(pipelines.Index).Shapes
	_ *[]readers.File                        = &new(pipelines.Index).Files
	_ *[]readers.Note                        = &new(pipelines.Index).Notes
	_ func(*pipelines.Index, []string) error = new(pipelines.Index).Append

	_ *[]pipelines.Window = &new(pipelines.Inspection).Windows
	_ *[]string           = &new(pipelines.Inspection).Classes
	_ *[]readers.Note     = &new(pipelines.Inspection).Notes
	_ *[]error            = &new(pipelines.Inspection).Faults

	_ *string                         = &new(pipelines.Job).Data
	_ *[]string                       = &new(pipelines.Job).Views
	_ *func([]float32) (int64, error) = &new(pipelines.Job).Store
	_ *int                            = &new(pipelines.Job).Shard
	_ *int                            = &new(pipelines.Job).Shards
	_ **pipelines.Workers             = &new(pipelines.Job).Workers
	_ *func(float64)                  = &new(pipelines.Job).Progress

	_ func(string) (*pipelines.Recipe, error) = pipelines.Load

	_ func(int) *pipelines.Workers = pipelines.NewWorkers

	_ func(string, []byte) (*pipelines.Recipe, error) = pipelines.Parse

	_ *string             = &new(pipelines.Part).Name
	_ *[]string           = &new(pipelines.Part).Users
	_ *[]pipelines.Window = &new(pipelines.Part).Windows

	_ func(context.Context, string, string, emitFunc) ([]readers.Note, error) = new(pipelines.Recipe).Recordings

	_ func(context.Context, pipelines.Job) (*pipelines.Index, error) = new(pipelines.Recipe).Cut
	_ func(context.Context, string, string) (*pipelines.View, error) = new(pipelines.Recipe).Run

	_ func() bool                                          = new(pipelines.Recipe).CanShard
	_ func() []string                                      = new(pipelines.Recipe).Classes
	_ func() bool                                          = new(pipelines.Recipe).HasStandardClasses
	_ func() ([]byte, error)                               = new(pipelines.Recipe).MarshalJSON
	_ func() string                                        = new(pipelines.Recipe).Name
	_ func(string) string                                  = new(pipelines.Recipe).Path
	_ func(*pipelines.Index) (*pipelines.Selection, error) = new(pipelines.Recipe).Select
	_ func() []string                                      = new(pipelines.Recipe).Views
	_ func(string) (*pipelines.Recipe, error)              = new(pipelines.Recipe).With

	_ *[]pipelines.Part = &new(pipelines.Selection).Parts
	_ *[]string         = &new(pipelines.Selection).Classes
	_ *[]readers.Note   = &new(pipelines.Selection).Notes

	_ *[]string                 = &new(pipelines.Shape).Channels
	_ *[]readers.Unit           = &new(pipelines.Shape).Units
	_ *int                      = &new(pipelines.Shape).Steps
	_ *float64                  = &new(pipelines.Shape).Rate
	_ func(pipelines.Shape) int = pipelines.Shape.Size

	_ *string = &new(pipelines.Trial).User
	_ *string = &new(pipelines.Trial).Serial
	_ *string = &new(pipelines.Trial).Activity
	_ *string = &new(pipelines.Trial).Position
	_ *string = &new(pipelines.Trial).Source

	_ *pipelines.Selection             = &new(pipelines.View).Selection
	_ *pipelines.Shape                 = &new(pipelines.View).Shape
	_ func(pipelines.Window) []float32 = new(pipelines.View).Samples
	_ func(pipelines.View) int         = pipelines.View.Size

	_ **pipelines.Trial = &new(pipelines.Window).Trial
	_ *int              = &new(pipelines.Window).Row
	_ *int              = &new(pipelines.Window).Number
	_ *int              = &new(pipelines.Window).Class
	_ *int64            = &new(pipelines.Window).At

	_ func(context.Context, func() error) error = new(pipelines.Workers).Do
	_ func() int                                = new(pipelines.Workers).Size
)

// The exported names of package configs.
var (
	_ *embed.FS = &configs.Files
)

// The released signatures of these name internal types, which no other module could spell. So only the names are held.
var (
	_ = new(readers.Options).Layout
	_ = new(readers.Options).Observe
	_ = new(pipelines.Recipe).Inspect
	_ = new(pipelines.Workers).WithCrew
)

func requireConstants[T ~string](t *testing.T, want map[T]string) {
	t.Helper()
	for constant, value := range want {
		if string(constant) != value {
			t.Errorf("a %T is %[1]q, and was released as %q", constant, value)
		}
	}
}

func TestReleasedConstantsKeepTheirValues(t *testing.T) {
	requireConstants(t, map[string]string{pipelines.Baseline: "baseline", pipelines.Standardized: "standardized"})
	requireConstants(t, map[readers.Sensor]string{readers.Accelerometer: "accel", readers.Gyroscope: "gyro"})
	requireConstants(t, map[readers.Unit]string{
		readers.G: "g", readers.MetersPerSecondSquared: "m/s2", readers.RadiansPerSecond: "rad/s", readers.DegreesPerSecond: "deg/s",
	})
}
