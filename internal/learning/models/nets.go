package models

import (
	"errors"
	"fmt"
	"slices"

	"daghar/internal/learning/nn"
)

// netTypes is the part of the table of models that lists the nets, with the training schedules of their papers.
func netTypes() []modelType {
	daghar := schedule{optimizer: "adam", epochs: 100, batch: 32, patience: 50}
	harth := schedule{optimizer: "sgd", epochs: 80, batch: 32}
	jordao := schedule{optimizer: "adadelta", epochs: 200, batch: 1000, targetLoss: 0.2}
	return []modelType{
		netType("mlp2", nn.MLP(2, 128), daghar),
		netType("mlp3", nn.MLP(3, 128), daghar),
		netType("cnn1d", nn.CNN1D(), daghar),
		netType("cnn2d", nn.CNN2D(), daghar),
		netType("cnn-pf", nn.CNNPF(false), daghar),
		netType("cnn-pff", nn.CNNPF(true), daghar),
		netType("convnet", nn.ConvNet(), daghar),
		netType("imu-cnn", nn.IMUCNN(), daghar),
		netType("imu-transformer", nn.IMUTransformer(), daghar),
		netType("resnet", nn.ResNet(8, nn.ELU, false), daghar),
		netType("resnet-se", nn.ResNet(8, nn.ELU, true), daghar),
		netType("resnet-se5", nn.ResNet(5, nn.ReLU, true), daghar),
		netType("harth-cnn", nn.HARTHCNN(), harth),
		netType("harth-multires", nn.MultiResolution(), harth),
		netType("harth-lstm", nn.HARTHLSTM(), harth),
		netType("chen-xue", nn.ChenXue(), jordao),
		netType("jiang-yin", nn.JiangYin(), jordao),
		{"bodynet", Traits{Random: true, Domain: "time"}, newBodyNet},
	}
}

func netType(name string, layers nn.Layer, defaults schedule) modelType {
	return modelType{name, Traits{Random: true}, func(o *options) fitFunc {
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
		s := trainer{readSchedule(o, defaults), layers}
		o.restore = func(t Task, weights []float32) (Predictor, error) { return s.restore(t, len(t.Columns), weights) }
		return s.fitSavable
	}}
}
