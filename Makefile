DATA ?= data/original
OUT ?= data/views

export CGO_ENABLED := 0
DAGHAR := bin/daghar

.PHONY: build demo views test fuzz

# Go knows when the program is up to date, so this always asks it.
build:
	go build -trimpath -o $(DAGHAR) ./cmd/daghar

demo: build
	rm -rf data/demo/original
	$(DAGHAR) sample data/demo/original
	$(DAGHAR) build --data data/demo/original --out data/demo/views

views: build
	$(DAGHAR) build --data "$(DATA)" --out "$(OUT)"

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
