package nn

// This file declares the twelve nets of the DAGHAR paper, without their last layer.

func conv1D(maps, kernel int) Layer { return Conv(maps, Size{1, kernel}, Size{}) }

func maxPool1D(kernel int) Layer { return MaxPool(Size{1, kernel}, Size{}) }

// MLP is a perceptron with some hidden layers of a width.
func MLP(hidden, width int) Layer { return Sequence(Flatten, Repeat(hidden, Dense(width), ReLU)) }

// CNN1D is the net of Ha, Yun and Choi (2015). The same kernels slide along every channel.
func CNN1D() Layer {
	return Sequence(
		conv1D(32, 4), ReLU, maxPool1D(3),
		conv1D(64, 5), ReLU, maxPool1D(3),
		Flatten, Dense(128), ReLU, Dropout(0.5),
	)
}

// CNN2D is from the same work. Rows of zeros keep its first kernels from mixing the sensors.
func CNN2D() Layer {
	separateSensors := func(b *builder, in Shape) Stage {
		var rows []int
		for row := range in.Rows {
			if row > 0 && row%3 == 0 {
				rows = append(rows, Zero, Zero, Zero)
			}
			rows = append(rows, row)
		}
		return Rows(rows...)(b, in)
	}
	return Sequence(
		separateSensors,
		Conv(32, Size{4, 4}, Size{}), ReLU, MaxPool(Size{3, 3}, Size{1, 1}),
		Conv(64, Size{5, 5}, Size{2, 2}), ReLU, MaxPool(Size{3, 3}, Size{1, 1}),
		Flatten, Dense(128), ReLU, Dropout(0.5),
	)
}

// CNNPF is the net of Ha and Choi (2016), with a branch for each of two sensors and, if full, one for both.
func CNNPF(full bool) Layer {
	pool := MaxPool(Size{2, 3}, Size{1, 1})
	branch := Sequence(Conv(16, Size{3, 3}, Size{}), ReLU, pool)
	branches := []Layer{Sequence(Rows(0, 1, 2, Zero, Zero), branch, Rows(0, 1, Zero, Zero))}
	if full {
		branches = append(branches, Sequence(Rows(0, 1, 2, Zero, Zero, 3, 4, 5), branch))
	}
	return Sequence(
		requireChannels(6),
		Branches(append(branches, Sequence(Rows(Zero, Zero, 3, 4, 5), branch, Rows(Zero, Zero, 0, 1)))...),
		Conv(64, Size{3, 5}, Size{}), ReLU, pool,
		Flatten, Dense(512), ReLU, Dropout(0.5),
	)
}

// ConvNet follows the baseline of Ordóñez and Roggen (2016).
func ConvNet() Layer {
	return Sequence(
		RowsAsMaps, Repeat(3, conv1D(64, 5), ReLU, Dropout(0.5)),
		Flatten, Dense(128), ReLU, Dropout(0.5),
	)
}

// IMUCNN is the net of Shavit and Klein (2021). Its convolutions have a kernel of 1, which makes them dense layers.
func IMUCNN() Layer {
	return Sequence(
		RowsAsMaps, Repeat(2, Dense(64), ReLU), Dropout(0.1), maxPool1D(2),
		Flatten, Dense(64), ReLU,
	)
}

// IMUTransformer is from the same work.
func IMUTransformer() Layer {
	encoder := Sequence(
		Residual(Attention(8, 0.1), Dropout(0.1)), LayerNorm,
		Residual(Dense(128), GELU, Dropout(0.1), Dense(64), Dropout(0.1)), LayerNorm,
	)
	return Sequence(
		RowsAsMaps, Xavier(Repeat(4, Dense(64), GELU), ClassToken, Repeat(6, encoder)),
		First, LayerNorm, LayerNorm, Dense(16), GELU, Dropout(0.1),
	)
}

// ResNet is the net of Mekruksavanich and others (2022). If gated, its blocks squeeze and excite.
func ResNet(blocks int, activation Layer, gated bool) Layer {
	block := []Layer{SameConv(32, 5), BatchNorm, activation, SameConv(64, 5), BatchNorm}
	if gated {
		block = append(block, Gated(Mean, Dense(32), ReLU, Dense(64), Sigmoid))
	}
	return Sequence(
		RowsAsMaps, conv1D(64, 5), BatchNorm, activation, maxPool1D(2),
		Repeat(blocks, Residual(block...), activation), Mean,
	)
}
