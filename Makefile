DATA ?= data/original
OUT ?= data/views
PROFILE ?= default
DATASETS ?= KuHar MotionSense RealWorld_thigh RealWorld_waist UCI WISDM
MIRROR ?=
RELEASE ?= data/release/$(PROFILE)

export CGO_ENABLED := 0
DAGHAR := bin/daghar

.PHONY: build demo views verify release dist bench test fuzz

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

verify: build
	$(DAGHAR) verify "$(OUT)"

release: views
	$(DAGHAR) release $(DATASETS) --out "$(OUT)" --to "$(RELEASE)"

dist:
	go run ./internal/tools/dist

# DATA counts only if it is given. PEER reaches the recipe through the environment, whatever quotes it holds.
bench: build
	go run ./internal/tools/bench $(if $(filter-out file,$(origin DATA)),-data "$(DATA)") -peer "$$PEER"

test:
	go test ./...

FUZZTIME ?= 30s
fuzz:
	@for package in $$(go list ./...); do \
		for target in $$(go test -list '^Fuzz' $$package | grep '^Fuzz'); do \
			echo "$$package $$target"; \
			go test -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZTIME) $$package || exit; \
		done; \
	done
