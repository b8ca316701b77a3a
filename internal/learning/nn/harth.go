package nn

// This file declares the nets of the HARTH paper, without their last layer.

func harthHead(dropout float32) Layer {
	return Sequence(Flatten, Repeat(2, Dense(512), ReLU, Dropout(dropout)))
}

// HARTHCNN has four convolutions that keep the length of the window.
func HARTHCNN() Layer {
	layer := func(kernel int) Layer { return Sequence(SameConv(128, kernel), ReLU, Dropout(0.4)) }
	return Sequence(RowsAsMaps, layer(6), layer(12), layer(12), layer(32), harthHead(0.4))
}

// MultiResolution has two modules of four convolutions side by side.
func MultiResolution() Layer {
	module := Branches(SameConv(64, 3), SameConv(64, 5), SameConv(64, 7), SameConv(64, 9))
	return Sequence(RowsAsMaps, Repeat(2, module, ReLU, Dropout(0.4)), harthHead(0.4))
}

// HARTHLSTM has two bidirectional layers.
func HARTHLSTM() Layer {
	return Sequence(RowsAsMaps, Repeat(2, BiLSTM(32), Dropout(0.2)), harthHead(0.2))
}
