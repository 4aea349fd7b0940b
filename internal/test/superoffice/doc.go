// Package superoffice tests the SuperOffice provider, under real Terraform, and its API client against a sandbox.
package superoffice
