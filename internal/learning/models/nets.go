package models

import (
	"errors"
	"fmt"
	"slices"

	"daghar/internal/learning/nn"
)

// netKinds is the part of the table of models that lists the nets, each with the schedule of its paper.
func netKinds() []kind {
	daghar := schedule{optimizer: "adam", epochs: 100, batch: 32, patience: 50}
	harth := schedule{optimizer: "sgd", epochs: 80, batch: 32}
	jordao := schedule{optimizer: "adadelta", epochs: 200, batch: 1000, enough: 0.2}
	return []kind{
		net("mlp2", nn.MLP(2, 128), daghar),
		net("mlp3", nn.MLP(3, 128), daghar),
		net("cnn1d", nn.CNN1D(), daghar),
		net("cnn2d", nn.CNN2D(), daghar),
		net("cnn-pf", nn.CNNPF(false), daghar),
		net("cnn-pff", nn.CNNPF(true), daghar),
		net("convnet", nn.ConvNet(), daghar),
		net("imu-cnn", nn.IMUCNN(), daghar),
		net("imu-transformer", nn.IMUTransformer(), daghar),
		net("resnet", nn.ResNet(8, nn.ELU, false), daghar),
		net("resnet-se", nn.ResNet(8, nn.ELU, true), daghar),
		net("resnet-se5", nn.ResNet(5, nn.ReLU, true), daghar),
		net("harth-cnn", nn.HARTHCNN(), harth),
		net("harth-multires", nn.MultiResolution(), harth),
		net("harth-lstm", nn.HARTHLSTM(), harth),
		net("chen-xue", nn.ChenXue(), jordao),
		net("jiang-yin", nn.JiangYin(), jordao),
	}
}

func net(name string, layers nn.Layer, usual schedule) kind {
	return kind{name, Traits{Random: true}, func(o *options) fit {
		o.check = func(channels, columns int) error {
			if channels == 0 && !slices.Contains([]string{"mlp2", "mlp3"}, name) {
				return errors.New("it needs a signal; use the domain time or frequency, or the net mlp2 or mlp3")
			}
			channels = max(channels, 1)
			if _, err := nn.New(layers, channels, columns/channels, 2, 0); err != nil {
				return fmt.Errorf("windows of %d channels by %d samples are too short or too narrow for it: %w; "+
					"use longer windows, other channels or another net", channels, columns/channels, err)
			}
			return nil
		}
		return trainer{readSchedule(o, usual), layers}.fit
	}}
}
