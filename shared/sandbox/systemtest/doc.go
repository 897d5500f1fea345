// Package systemtest holds the tests that run the real binaries against a real PostgreSQL. The slow
// ones, fault drills included, are named TestFull and built with the tag full.
package systemtest
