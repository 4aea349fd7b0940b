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

func startOfDay(day string) jsonfield.Text {
	t, _ := time.ParseInLocation(time.DateOnly, day, roster.JapanTimeZone)
	return jsonfield.Text(t.Format(time.RFC3339))
}

// parseInstant returns the zero time for text that is not in RFC 3339.
func parseInstant(instant jsonfield.Text) time.Time {
	t, _ := time.Parse(time.RFC3339, string(instant))
	return t
}

// dayOfInstant returns "" for text that is not in RFC 3339.
func dayOfInstant(instant jsonfield.Text) string {
	if t := parseInstant(instant); !t.IsZero() {
		return roster.DateInJapan(t)
	}
	return ""
}
