package nn

// BodyNet is a small convolutional net that ends in a mean over time, so that its weights suit windows of any length.
func BodyNet() Layer {
	layer := func(maps, kernel int) Layer { return Sequence(SameConv(maps, kernel), BatchNorm, ReLU) }
	return Sequence(RowsAsMaps, JoinSteps, layer(32, 3), JoinSteps, layer(64, 3), Residual(layer(64, 5)), Mean)
}
