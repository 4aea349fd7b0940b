// Package acceptance holds the tests that run real Terraform, with the
// provider, against the sandbox (a local fake of the API), and assert on what reached the server.
package acceptance
