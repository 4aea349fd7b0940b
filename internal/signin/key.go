package signin

import (
	"crypto/rsa"
	"encoding/base64"
	"errors"
	"strings"

	"github.com/golang-jwt/jwt/v5"
)

const pemStart = "-----BEGIN "

// lineBreaks undoes what environment variables and secret stores do to a file of several lines.
var lineBreaks = strings.NewReplacer(`\r`, "", `\n`, "\n", "\r", "")

// ParseKey reads an RSA private key in PEM form (PKCS#8 or PKCS#1). The lines may be indented, or
// end in CRLF or a literal \n, and the whole file may be in base64. Errors never quote the text.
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

	var file strings.Builder
	for line := range strings.Lines(lineBreaks.Replace(text[start:])) {
		file.WriteString(strings.TrimSpace(line) + "\n")
	}
	key, err := jwt.ParseRSAPrivateKeyFromPEM([]byte(file.String()))
	switch {
	case err == nil:
		return key, nil
	case errors.Is(err, jwt.ErrKeyMustBePEMEncoded):
		return nil, errors.New("the key's PEM text is damaged: it is cut short, or has lost its line breaks")
	case strings.Contains(text, "ENCRYPTED"):
		return nil, errors.New("the key is protected by a passphrase; use the file as the Developer Console issued it")
	default:
		// The parser's own errors describe the bytes that it met.
		return nil, errors.New("the PEM text does not hold an RSA private key; use the file that the Developer Console issued")
	}
}
