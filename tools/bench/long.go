//go:build unix

package main

import (
	"io"
	"math/rand/v2"
	"path/filepath"
	"time"

	"daghar/internal/files/device/devicetest"
)

const (
	day     = 24 * 3600
	oneUser = "split: {train: 100, validation: 0, test: 0}\n"
)

// longFile measures how well two workers share one recording.
func longFile(o options, scratch string) (plan, error) {
	p, out := plan{rounds: o.rounds}, filepath.Join(scratch, "out")
	recipe, err := study{users: 1, activities: 1, seconds: 2 * day, rate: 50, keys: oneUser}.write(scratch)
	one := p.add("48 hours at 50 Hz, one worker", out, o.build(recipe, out, "--jobs", "1"))
	two := p.add("48 hours at 50 Hz, two workers", out, o.build(recipe, out, "--jobs", "2"))
	p.compare("one worker against two", one, two, seconds)
	return p, err
}

// deviceDay measures a day of an Axivity AX3 at 100 Hz: its standardized view, beside the peer's decoding of it, and its labels.
func deviceDay(o options, scratch string) (plan, error) {
	p, out := plan{rounds: o.rounds}, filepath.Join(scratch, "out")
	file := filepath.Join(scratch, "data", "1", activities[0]+".cwa")
	err := writeFile(file, func(w io.Writer) error {
		const trueRate = 99.7
		draws, start := rand.New(rand.NewPCG(1, 1)), time.Date(2026, 3, 2, 9, 0, 0, 0, time.UTC)
		_, err := w.Write(devicetest.CWA(start, trueRate, 100*day, false, func(i int) [6]float64 {
			return movement(float64(i)/trueRate, draws)
		}))
		return err
	})
	if err != nil {
		return p, err
	}
	recipe, err := writeRecipe(scratch, 1, oneUser+`reader: {name: axivity, files: "{user}/{activity}.cwa"}`)
	if err != nil {
		return p, err
	}
	model, err := o.trainModel(filepath.Join(scratch, "training"))
	view := p.add("a day of an AX3, standardized view", out, o.build(recipe, out, "--view", "standardized"))
	oriented := p.add("its oriented view", out, o.build(recipe, out, "--view", "oriented"))
	labels := p.add("predict", "", command(o.program, "predict", model, file))
	p.compare("predict against the oriented view", labels, oriented, seconds)
	if o.devicePeer != "" {
		peer := p.add("peer", out, peerCommand(o.devicePeer, file, out))
		p.compare("the peer against the standardized view", peer, view, seconds)
	}
	return p, err
}

// trainModel saves the default net for an accelerometer. How well it is trained does not change its speed.
func (o options) trainModel(dir string) (model string, err error) {
	recipe, err := study{users: 1, activities: len(activities), seconds: 60, rate: 50, keys: oneUser}.write(dir)
	if err != nil {
		return "", err
	}
	out, model := filepath.Join(dir, "out"), filepath.Join(dir, "model")
	return model, runAll(o.build(recipe, out, "--view", "oriented"),
		command(o.program, "train", "--out", out, "--channels", "accel", "--save", model))
}
