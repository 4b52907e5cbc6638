package team

// originState is the part of a State that holds where the project was copied from.
type originState struct{}
