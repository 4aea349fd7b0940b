// Package acceptance holds the tests that run real Terraform, with the
// provider, against the sandbox, and assert on what reached the server.
package acceptance
