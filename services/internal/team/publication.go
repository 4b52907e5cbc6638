package team

// libraryState is the part of a State that holds what the project has published.
type libraryState struct{}
