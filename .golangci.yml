version: "2"
linters:
  default: standard
  enable: [bodyclose, copyloopvar, errorlint, gocritic, nilerr, revive, unconvert, unparam]
formatters:
  enable: [gofmt]
issues:
  max-same-issues: 0
