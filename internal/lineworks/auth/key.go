package auth

import (
	"crypto/rsa"
	"encoding/base64"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/golang-jwt/jwt/v5"
)

const pemStart = "-----BEGIN "

// lineBreakNormalizer turns the escaped and CRLF line breaks that environment variables and secret stores produce into plain ones.
var lineBreakNormalizer = strings.NewReplacer(`\r`, "", `\n`, "\n", "\r", "")

// pemBlock splits a PEM key without headers into its BEGIN line, its base64 text with any white space, and its END line.
var pemBlock = regexp.MustCompile(`^(-----BEGIN [A-Z ]+-----)([A-Za-z0-9+/=\s]+)(-----END [A-Z ]+-----)`)

// ParseKey reads an RSA private key in PEM form (PKCS#8 or PKCS#1). The lines may be indented, end in CRLF or a
// literal \n, or be joined by spaces or by nothing, and the whole file may be in base64. Errors never quote the text.
func ParseKey(text string) (*rsa.PrivateKey, error) {
	if !strings.Contains(text, pemStart) {
		if file, err := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(text), "")); err == nil {
			text = string(file)
		}
	}
	start := strings.Index(text, pemStart)
	if start < 0 {
		return nil, errors.New("the key is neither PEM text (-----BEGIN PRIVATE KEY-----) nor the base64 of a PEM file")
	}

	text = lineBreakNormalizer.Replace(text[start:])
	if parts := pemBlock.FindStringSubmatch(text); parts != nil {
		text = strings.Join(slices.Concat(parts[1:2], strings.Fields(parts[2]), parts[3:]), "\n")
	}
	key, err := jwt.ParseRSAPrivateKeyFromPEM([]byte(text))
	switch {
	case err == nil:
		return key, nil
	case strings.Contains(text, "ENCRYPTED"):
		return nil, errors.New("the key is protected by a passphrase; use the file as the Developer Console issued it")
	case errors.Is(err, jwt.ErrKeyMustBePEMEncoded):
		return nil, errors.New("the key's PEM text is damaged: it is cut short, or holds something else")
	default:
		// Do not wrap err: the parser's errors may quote bytes of the key.
		return nil, errors.New("the PEM text does not hold an RSA private key; use the file that the Developer Console issued")
	}
}
