package team

// guestsState is the part of a State that holds the project's guests.
type guestsState struct{}
