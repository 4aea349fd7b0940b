package auth

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"strings"
	"sync"
	"testing"
)

var testKey = sync.OnceValue(func() *rsa.PrivateKey { return must(rsa.GenerateKey(rand.Reader, 2048)) })

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func pemText(kind string, der []byte) string {
	return string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}))
}

func TestParseKeyTakesEverySpelling(t *testing.T) {
	file := pemText("PRIVATE KEY", must(x509.MarshalPKCS8PrivateKey(testKey())))
	encoded := base64.StdEncoding.EncodeToString([]byte(file))
	for name, text := range map[string]string{
		"PKCS#8":           file,
		"PKCS#1":           pemText("RSA PRIVATE KEY", x509.MarshalPKCS1PrivateKey(testKey())),
		"CRLF":             strings.ReplaceAll(file, "\n", "\r\n"),
		"literal newline":  strings.ReplaceAll(file, "\n", `\n`),
		"literal CRLF":     strings.ReplaceAll(file, "\n", `\r\n`),
		"indented":         "  " + strings.ReplaceAll(file, "\n", "\n  "),
		"spaces":           strings.ReplaceAll(file, "\n", " "),
		"no line breaks":   strings.ReplaceAll(file, "\n", ""),
		"spaces in base64": base64.StdEncoding.EncodeToString([]byte(strings.ReplaceAll(file, "\n", " "))),
		"byte order mark":  "\ufeff" + file,
		"base64":           encoded,
		"wrapped base64":   encoded[:76] + "\n" + encoded[76:] + "\n",
	} {
		if key, err := ParseKey(text); err != nil || !key.Equal(testKey()) {
			t.Errorf("%s: the key was not read: %v", name, err)
		}
	}
}

func TestParseKeySaysWhatIsWrongWithoutQuoting(t *testing.T) {
	der := must(x509.MarshalPKCS8PrivateKey(testKey()))
	file := pemText("PRIVATE KEY", der)
	otherKind := must(x509.MarshalPKCS8PrivateKey(ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))))
	for name, test := range map[string]struct{ text, want string }{
		"empty":       {"", "neither PEM"},
		"a path":      {"keys/private.key", "neither PEM"},
		"cut short":   {file[:500], "damaged"},
		"a line lost": {strings.Replace(file, file[100:165], "", 1), "RSA private key"},
		"encrypted":   {pemText("ENCRYPTED PRIVATE KEY", der[8:]), "passphrase"},
		"public key":  {pemText("PUBLIC KEY", must(x509.MarshalPKIXPublicKey(testKey().Public()))), "RSA private key"},
		"not RSA":     {pemText("PRIVATE KEY", otherKind), "RSA private key"},
	} {
		_, err := ParseKey(test.text)
		if err == nil || !strings.Contains(err.Error(), test.want) || strings.Contains(err.Error(), "MII") {
			t.Errorf("%s: got %v, want an error with %q", name, err, test.want)
		}
	}
}
