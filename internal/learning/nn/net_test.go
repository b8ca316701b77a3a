package nn

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/random"
	"daghar/internal/run/work"
)

func nets() map[string]Layer {
	return map[string]Layer{
		"mlp2": MLP(2, 128), "mlp3": MLP(3, 128), "cnn1d": CNN1D(), "cnn2d": CNN2D(), "cnn-pf": CNNPF(false), "cnn-pff": CNNPF(true),
		"convnet": ConvNet(), "imu-cnn": IMUCNN(), "imu-transformer": IMUTransformer(), "resnet": ResNet(8, ELU, false),
		"resnet-se": ResNet(8, ELU, true), "resnet-se5": ResNet(5, ReLU, true), "harth-cnn": HARTHCNN(),
		"harth-multires": MultiResolution(), "harth-lstm": HARTHLSTM(), "chen-xue": ChenXue(), "jiang-yin": JiangYin(),
		"bodynet": BodyNet(),
	}
}

func newNet(t testing.TB, layers Layer, channels, steps int) *Net {
	t.Helper()
	n, err := New(layers, channels, steps, 6, random.Seed(1))
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// pattern fills x with numbers within a bound, as testdata/pytorch/generate.py does.
func pattern(x []float32, seed int, bound float64) []float32 {
	for i := range x {
		k := (i + 7919*seed) % 65521
		x[i] = float32(bound * (float64((k*k*31+k*17+i/65521)%65521)/32760 - 1))
	}
	return x
}

func batchOf(windows, size int) (x matrix.Matrix, y []int) {
	for i := range windows {
		y = append(y, (2*i+1)%6)
	}
	return matrix.Of(pattern(make([]float32, windows*size), 999, 2), windows, size), y
}

func TestParameterCounts(t *testing.T) {
	for name, want := range map[string][3]int{
		"mlp2": {63_494, 132_614, 247_814}, "mlp3": {80_006, 149_126, 264_326}, "cnn1d": {257_126, 748_646, 1_535_078},
		"cnn2d": {110_054, 191_974, 323_046}, "cnn-pf": {427_910, 1_083_270, 2_131_846}, "cnn-pff": {443_430, 1_098_790, 2_147_366},
		"convnet": {437_190, 1_174_470, 2_403_270}, "imu-cnn": {127_942, 312_262, 619_462},
		"imu-transformer": {219_126, 224_886, 234_486}, "resnet": {168_646, 168_646, 168_646},
		"resnet-se": {202_182, 202_182, 202_182}, "resnet-se5": {127_302, 127_302, 127_302},
	} {
		for i, steps := range []int{60, 150, 300} {
			got := 0
			for _, p := range newNet(t, nets()[name], 6, steps).parameters {
				got += len(p.values)
			}
			if got != want[i] {
				t.Errorf("%s has %d parameters at %d steps, want %d", name, got, steps, want[i])
			}
		}
	}
}

// A dense layer in front makes the gradient of each layer's input show in that of a parameter.
func TestGradientsMatchFiniteDifferences(t *testing.T) {
	for name, layer := range map[string]Layer{
		"dense": Dense(5), "conv": Conv(3, Size{2, 3}, Size{1, 2}), "same conv": SameConv(9, 4), "relu": ReLU, "elu": ELU, "gelu": GELU,
		"sigmoid": Sigmoid, "dropout": Dropout(0.3), "max pool": MaxPool(Size{2, 3}, Size{1, 1}), "mean pool": MeanPool(Size{2, 2}),
		"batch norm": Sequence(Dense(10), BatchNorm), "layer norm": LayerNorm, "attention": Attention(2, 0.2), "tokens": ClassToken,
		"lstm": BiLSTM(3), "join steps": JoinSteps, "join odd steps": Sequence(RowsAsMaps, JoinSteps),
		"rows": Rows(1, Zero, 1, 0), "rows as maps": RowsAsMaps, "first": First, "mean": Mean, "residual": Residual(Dense(10), GELU),
		"gated": Gated(Mean, Dense(10), Sigmoid), "branches": Branches(Dense(2), SameConv(3, 3)),
	} {
		n, crew := newNet(t, Sequence(Dense(10), layer), 2, 5), &work.Crew{}
		x, y := batchOf(3, 10)
		loss := func() float64 {
			n.dropoutKey = 0
			return n.Gradients(crew, x, y) / 3
		}
		for k, p := range n.parameters {
			here := loss()
			for i, got := range slices.Clone(p.gradient) {
				const h = 1.0 / 512

				at := p.values[i]
				p.values[i] = at + h
				above := (loss() - here) / h
				p.values[i] = at - h
				below := (here - loss()) / h
				want := (above + below) / 2
				if kinked := name == "relu" || name == "max pool"; kinked && math.Abs(above-below) > 1e-3 { // then one side is smooth
					want = map[bool]float64{true: above, false: below}[math.Abs(above-float64(got)) < math.Abs(below-float64(got))]
				}
				if p.values[i] = at; math.Abs(float64(got)-want) > 2e-4+0.005*math.Abs(want) {
					t.Fatalf("%s: weight %d of parameter %d has the gradient %v, want %v", name, i, k, got, want)
				}
			}
		}
	}
}

// Small gradients must agree more closely. The file has the loss, and of each parameter's gradient a few elements and
// its product with a pattern.
func TestLossAndGradientsEqualPyTorchs(t *testing.T) {
	var cases map[string]struct {
		Steps     int
		Loss      float64
		Gradients [][]float64
	}
	text, err := os.ReadFile("../../../testdata/pytorch/gradients.json")
	if err != nil || json.Unmarshal(text, &cases) != nil || len(cases) < 10 {
		t.Fatal("the expected values cannot be read:", err)
	}
	for name, want := range cases {
		n, worst := newNet(t, nets()[name], 6, want.Steps), 0.0
		for k, p := range n.parameters {
			pattern(p.values, k, min(2/math.Pow(float64(len(p.values)), 0.3), 0.6))
		}
		n.noDropout = true
		x, y := batchOf(4, 6*want.Steps)
		worst = math.Abs(n.Gradients(&work.Crew{}, x, y)/4 - want.Loss)
		for k, p := range n.parameters {
			g, product := p.gradient, 0.0
			for i, v := range pattern(make([]float32, len(g)), k+500, 1) {
				product += float64(v) * float64(g[i])
			}
			for j, got := range []float64{product, float64(slices.Max(g)), float64(slices.Min(g)), float64(g[len(g)/3])} {
				worst = max(worst, math.Abs(got-want.Gradients[k][j])/min(0.02+want.Gradients[k][1]-want.Gradients[k][2], 1))
			}
		}
		if !(worst <= 1e-4) {
			t.Errorf("%s is off by %v", name, worst)
		}
	}
}

func TestTrainingDoesNotDependOnTheCrew(t *testing.T) {
	for name, layers := range nets() {
		var weights [2][]float32
		for k := range weights {
			steps := map[bool]int{false: 36, true: 90}[name == "chen-xue"]
			n := newNet(t, layers, 6, steps)
			step := n.Optimizer(Adam(1e-3))
			err := work.NewPool(1+2*k).WithCrew(t.Context(), func(crew *work.Crew) {
				for _, windows := range []int{7, 2} {
					x, y := batchOf(windows, 6*steps)
					n.Gradients(crew, x, y)
					step(crew)
				}
			})
			if weights[k] = n.Weights(); err != nil {
				t.Fatal(err)
			}
		}
		if !slices.Equal(weights[0], weights[1]) {
			t.Errorf("%s depends on the number of workers", name)
		}
	}
}

func TestRulesTakeTheirFirstTwoSteps(t *testing.T) {
	for name, c := range map[string]struct {
		UpdateRule
		want float64 // as in PyTorch
	}{"adam": {Adam(0.1), 0.8733663}, "sgd": {SGD(0.1), 0.9}, "adadelta": {Adadelta(1), 0.9984146}} {
		w, first, second := []float32{1}, []float32{0}, []float32{0}
		c.UpdateRule(1)(w, []float32{2}, first, second)
		if c.UpdateRule(2)(w, []float32{-1}, first, second); math.Abs(float64(w[0])-c.want) > 1e-6 {
			t.Errorf("%s gives %v", name, w[0])
		}
	}
}

func TestAdamWShrinksWeightsByItsRate(t *testing.T) {
	rule := AdamW(func(step int) float64 { return 0.1 * float64(step) }, 0.5)
	w, first, second := []float32{1}, []float32{0}, []float32{0}
	rule(1)(w, []float32{2}, first, second)
	if rule(2)(w, []float32{2}, first, second); math.Abs(float64(w[0])-((0.95-0.1)*0.9-0.2)) > 1e-6 {
		t.Errorf("got %v", w[0])
	}
}

// The gradient of the last bias is the probabilities less the targets.
func TestSmoothingSpreadsTheTarget(t *testing.T) {
	n, probs := newNet(t, Flatten, 2, 5), matrix.New(1, 6)
	x, y := batchOf(1, 10)
	n.Smoothing = 0.3
	n.Probabilities(&work.Crew{}, probs, x, y)
	n.Gradients(&work.Crew{}, x, y)
	for class, target := range []float32{0.05, 0.75, 0.05, 0.05, 0.05, 0.05} {
		if got := probs.Data[class] - n.parameters[1].gradient[class]; math.Abs(float64(got-target)) > 1e-6 {
			t.Errorf("class %d has the target %v, want %v", class, got, target)
		}
	}
}

func TestSignalImageHasEveryPair(t *testing.T) {
	for channels := 1; channels < 12; channels++ {
		rows, pairs := signalImage(channels), map[[2]int]bool{}
		for i := 1; i < len(rows); i++ {
			pairs[[2]int{min(rows[i-1], rows[i]), max(rows[i-1], rows[i])}] = true
		}
		if len(pairs) != channels*(channels-1)/2 {
			t.Errorf("got %v", rows)
		}
	}
}

// BenchmarkStep trains on one batch of 32 standardized windows.
func BenchmarkStep(b *testing.B) {
	for _, name := range []string{"mlp2", "cnn1d", "cnn2d", "cnn-pff", "convnet", "imu-cnn", "resnet-se5", "imu-transformer",
		"harth-lstm"} {
		b.Run(name, func(b *testing.B) {
			n := newNet(b, nets()[name], 6, 60)
			x, y := batchOf(32, 360)
			step := n.Optimizer(Adam(1e-6))
			_ = work.NewPool(1024).WithCrew(b.Context(), func(crew *work.Crew) {
				for b.Loop() {
					n.Gradients(crew, x, y)
					step(crew)
				}
			})
		})
	}
}
