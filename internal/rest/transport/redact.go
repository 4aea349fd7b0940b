package transport

import "strings"

// Redact replaces each secret in text with "***". Servers sometimes quote a request's secrets in an error reply.
func Redact(text string, secrets []string) string {
	for _, secret := range secrets {
		if secret != "" {
			text = strings.ReplaceAll(text, secret, "***")
		}
	}
	return text
}

// RedactedError wraps Err and hides Secrets in its message.
type RedactedError struct {
	Err     error
	Secrets []string
}

func (e RedactedError) Error() string { return Redact(e.Err.Error(), e.Secrets) }
func (e RedactedError) Unwrap() error { return e.Err }
