package reconcile

import (
	"time"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

// Days are written as YYYY-MM-DD, so that they compare as text, and are those of UTC+9. Instants are written as in RFC 3339.

func addDays(day string, days int) string {
	t, _ := time.Parse(time.DateOnly, day)
	return t.AddDate(0, 0, days).Format(time.DateOnly)
}

// startOf returns the instant at which a day begins.
func startOf(day string) jsonfield.Text {
	t, _ := time.ParseInLocation(time.DateOnly, day, roster.Zone)
	return jsonfield.Text(t.Format(time.RFC3339))
}

// timeOf returns the zero time for text that is no instant.
func timeOf(instant jsonfield.Text) time.Time {
	t, _ := time.Parse(time.RFC3339, string(instant))
	return t
}

// dayOf returns "" for text that is no instant.
func dayOf(instant jsonfield.Text) string {
	if t := timeOf(instant); !t.IsZero() {
		return roster.Day(t)
	}
	return ""
}
