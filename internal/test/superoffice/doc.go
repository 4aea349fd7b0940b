// Package superoffice runs real Terraform, and the client alone, against the stand-in for SuperOffice.
package superoffice
