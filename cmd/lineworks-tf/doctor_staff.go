package main

import (
	"errors"
	"flag"
	"strings"

	"terraform-provider-lineworks/internal/cli/doctor"
)

// staffFlags are the doctor command's flags for a staff file (HR's list of people). Each stands for the lineworks_directory setting of the same name.
type staffFlags struct {
	doctor.StaffFile
	lastFlagNeedingStaff string
}

func (s *staffFlags) define(flags *flag.FlagSet) {
	s.Columns, s.StatusValues = map[string]string{}, map[string]map[string]string{}
	// An empty path, as from an unset variable, must not pass for a file that was checked.
	flags.Func("staff", "also say how this staff `file` is read, and how many of its rows match an account, are new, or conflict", storeNonEmpty(&s.Path))
	setting := func(name, usage string, set func(string) error) {
		flags.Func(name, "with --staff, "+usage, func(value string) error {
			s.lastFlagNeedingStaff = name
			return set(value)
		})
	}
	setting("sheet", "the `name` of the workbook's sheet", storeNonEmpty(&s.Sheet))
	setting("encoding", "the `name` of a text file's encoding, such as cp932", storeNonEmpty(&s.Encoding))
	setting("key-column", "the `header` or field that gives each person's key", storeNonEmpty(&s.KeyColumn))
	setting("email-domain", "the `domain` of addresses that have no @", storeNonEmpty(&s.EmailDomain))
	setting("column", "an entry of columns, as `header=field` or header=ignore; repeat it for each", s.addColumn)
	setting("status-value", "an entry of status_values, as `header:cell=meaning`, where the meaning is employed, on_leave or left; repeat it for each", s.addStatusValue)
	setting("teams", "the team `file`", storeNonEmpty(&s.TeamPath))
	setting("external-key-from", "`what` becomes a missing external key: key, employee_number or email",
		storeOneOf(&s.ExternalKeyFrom, "key", "employee_number", "email"))
}

// addColumn cuts at the last equals sign, since a header may hold one.
func (s *staffFlags) addColumn(entry string) error {
	header, field, ok := cutLast(entry, "=")
	if !ok {
		return errors.New("write it as header=field")
	}
	s.Columns[header] = field
	return nil
}

// addStatusValue cuts at the first colon, since cells such as "1:在籍" (1: employed) are common.
func (s *staffFlags) addStatusValue(entry string) error {
	headerAndCell, meaning, hasMeaning := cutLast(entry, "=")
	header, cell, hasCell := strings.Cut(headerAndCell, ":")
	if !hasMeaning || !hasCell {
		return errors.New("write it as header:cell=meaning")
	}
	if s.StatusValues[header] == nil {
		s.StatusValues[header] = map[string]string{}
	}
	s.StatusValues[header][cell] = meaning
	return nil
}

func cutLast(text, separator string) (before, after string, found bool) {
	i := strings.LastIndex(text, separator)
	if i < 0 {
		return text, "", false
	}
	return text[:i], text[i+len(separator):], true
}

func (s *staffFlags) checkCombination(hasProbeFlag bool) error {
	switch {
	case s.Path == "" && s.lastFlagNeedingStaff != "":
		return errors.New("--" + s.lastFlagNeedingStaff + " has no meaning without --staff")
	case s.Path != "" && hasProbeFlag:
		return errors.New("--staff writes nothing, and --probe does: run them one at a time")
	default:
		return nil
	}
}
