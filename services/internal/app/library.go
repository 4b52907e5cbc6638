package app

type libraryState struct{}
