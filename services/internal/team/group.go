package team

// groupsState is the part of a State that holds the roles of groups.
type groupsState struct{}
