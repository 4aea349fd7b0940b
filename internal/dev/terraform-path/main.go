// Command terraform-path prints the path of the Terraform that the Makefile should run, and installs one if there is none.
package main

import (
	"context"
	"fmt"
	"os"

	"terraform-provider-lineworks/internal/dev/tfbinary"
)

func main() {
	path, err := tfbinary.Find(context.Background())
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	fmt.Println(path)
}
