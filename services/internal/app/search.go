package app

type searchState struct{}
