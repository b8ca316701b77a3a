DATA ?= data/original
OUT ?= data/views
PROFILE ?= default
DATASETS ?= KuHar MotionSense RealWorld_thigh RealWorld_waist UCI WISDM
MIRROR ?=
RELEASE ?= data/release/$(PROFILE)

export CGO_ENABLED := 0
DAGHAR := bin/daghar

.PHONY: build demo views model verify release dist bench benchmark test lint race fuzz

# Go knows when the program is up to date, so this always asks it.
build:
	go build -trimpath -o $(DAGHAR) ./cmd/daghar

demo: build
	rm -rf data/demo/original
	$(DAGHAR) sample data/demo/original
	$(DAGHAR) build --data data/demo/original --out data/demo/views

views: build
	$(DAGHAR) fetch $(DATASETS) --data "$(DATA)" $(if $(MIRROR),--mirror "$(MIRROR)")
	$(DAGHAR) build $(DATASETS) --data "$(DATA)" --out "$(OUT)" --profile "$(PROFILE)"

SAVE ?= data/activity.model
model: build
	$(DAGHAR) fetch $(DATASETS) --data "$(DATA)" $(if $(MIRROR),--mirror "$(MIRROR)")
	$(DAGHAR) build $(DATASETS) --data "$(DATA)" --out "$(OUT)" --profile "$(PROFILE)" --view oriented
	$(DAGHAR) train $(DATASETS) --out "$(OUT)" --save "$(SAVE)" $(FLAGS)

verify: build
	$(DAGHAR) verify "$(OUT)"

release: views
	$(DAGHAR) release $(DATASETS) --out "$(OUT)" --to "$(RELEASE)"

# To Go, the toolchain in go.mod is only a minimum. Equal bytes need that very one, and the default instruction sets.
dist:
	GOTOOLCHAIN=$(shell sed -n 's/^toolchain //p' go.mod) GOAMD64=v1 GOARM64=v8.0 go run ./tools/dist

# DATA counts only if it is given. The peers reach the recipe through the environment, whatever quotes they hold.
bench: build
	go run ./tools/bench $(if $(filter-out file,$(origin DATA)),-data "$(DATA)") -only "$(ONLY)" \
		-peer "$$PEER" -device-peer "$$DEVICE_PEER"

# Tables 5, 7 and 9 of the DAGHAR paper. Finished rows are kept, so it can be stopped and run again.
MODELS ?= knn,rf,svm,mlp2,mlp3,cnn1d,cnn2d,cnn-pf,cnn-pff,convnet,imu-cnn,imu-transformer,resnet,resnet-se,resnet-se5
RUNS ?= 5
RESULTS ?= $(OUT)/benchmark.csv
REPORT ?= $(OUT)/benchmark.html
EVALUATE = $(DAGHAR) evaluate --out "$(OUT)" --model "$(MODELS)" --runs $(RUNS) --results "$(RESULTS)" $(FLAGS)
benchmark: build
	if [ -d "$(OUT)/baseline_view" ]; then $(EVALUATE) --view baseline; fi
	$(EVALUATE) --view standardized
	set -- "$(OUT)"/standardized_view/*; if [ $$# -gt 1 ]; then $(EVALUATE) --view standardized --protocol lodo; fi
	$(DAGHAR) report --out "$(OUT)" --results "$(RESULTS)" --html "$(REPORT)"

test:
	go test ./...

lint:
	go run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0 run
	go run github.com/rhysd/actionlint/cmd/actionlint@v1.7.12 -shellcheck= .github/workflows/*.yml

# The detector needs a C compiler, and slows tests tenfold. So it takes the packages that share work between goroutines, and a
# few tests that run whole commands.
RACE_PACKAGES := ./pipelines $(addprefix ./internal/,run/work files/source files/spill datasets/fetch ingest views/builder \
	views/view views/pipeline learning/predict learning/evaluate learning/models learning/trained inspect/audit)
RACE_TESTS := FromAMirrorToARelease|ShardsOfAnEvaluation|OneBadDataset|InterleavedUsers|SensorsAreAligned|ReportOfOneWindow
race:
	CGO_ENABLED=1 go test -race $(RACE_PACKAGES)
	CGO_ENABLED=1 go test -race -run '$(RACE_TESTS)' ./cmd/daghar

FUZZTIME ?= 30s
fuzz:
	@for package in $$(go list ./...); do \
		for target in $$(go test -list '^Fuzz' $$package | grep '^Fuzz'); do \
			echo "$$package $$target"; \
			go test -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZTIME) $$package || exit; \
		done; \
	done
