package main

import (
	"errors"
	"fmt"
	"slices"
)

// The functions in this file return callbacks for flag.FlagSet.Func, which check and store the value of a flag.

func storeOneOf[T ~string](chosen *T, choices ...T) func(string) error {
	return func(name string) error {
		if *chosen = T(name); !slices.Contains(choices, *chosen) {
			return fmt.Errorf("use one of %v", choices)
		}
		return nil
	}
}

func storeNonEmpty(text *string) func(string) error {
	return func(value string) error {
		if *text = value; value == "" {
			return errors.New("it must not be empty")
		}
		return nil
	}
}
