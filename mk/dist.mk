.PHONY: dist

# The latest tag, or else a version that Debian sorts before every release.
VERSION ?= $(shell git describe --tags --match 'v[0-9]*' 2>/dev/null || echo v0.0.0+git.$$(git rev-parse --short HEAD 2>/dev/null || echo unknown))
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64

dist: ## Build static binaries for Linux, macOS and Windows, and Debian packages, in dist/.
	@packaging/need dpkg-deb zip
	packaging/dist $(VERSION) $(PLATFORMS)
