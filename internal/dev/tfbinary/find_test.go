package tfbinary

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/ProtonMail/go-crypto/openpgp"
	"github.com/ProtonMail/go-crypto/openpgp/armor"
	"github.com/ProtonMail/go-crypto/openpgp/packet"
)

const releasedBinary = "the released binary"

func mustSucceed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// enterModuleWithoutTerraform moves into a package of an empty module, with no Terraform, and returns the module's root.
func enterModuleWithoutTerraform(t *testing.T) string {
	t.Helper()
	root, err := filepath.EvalSymlinks(t.TempDir())
	mustSucceed(t, err)
	mustSucceed(t, os.WriteFile(filepath.Join(root, "go.mod"), nil, 0o600))
	mustSucceed(t, os.Mkdir(filepath.Join(root, "pkg"), 0o700))
	t.Chdir(filepath.Join(root, "pkg"))
	t.Setenv("PATH", root)
	t.Setenv("TERRAFORM", "")
	t.Setenv("TF_ACC_TERRAFORM_PATH", "")
	return root
}

// startReleaseSite serves a signed release on loopback. Its files can be changed, by path.
func startReleaseSite(t *testing.T) (release, map[string][]byte) {
	t.Helper()
	r := pinnedRelease()

	var archive bytes.Buffer
	zipper := zip.NewWriter(&archive)
	entry, err := zipper.Create(r.Product.BinaryName())
	mustSucceed(t, err)
	_, err = io.WriteString(entry, releasedBinary)
	mustSucceed(t, err)
	mustSucceed(t, zipper.Close())
	sums := fmt.Appendf(nil, "%x  terraform.zip\n", sha256.Sum256(archive.Bytes()))

	signer, err := openpgp.NewEntity("test", "", "", &packet.Config{Algorithm: packet.PubKeyAlgoEdDSA})
	mustSucceed(t, err)
	var signature, publicKey bytes.Buffer
	mustSucceed(t, openpgp.DetachSign(&signature, signer, bytes.NewReader(sums), nil))
	armorer, err := armor.Encode(&publicKey, openpgp.PublicKeyType, nil)
	mustSucceed(t, err)
	mustSucceed(t, signer.Serialize(armorer))
	mustSucceed(t, armorer.Close())

	const dir = "/terraform/" + pinnedVersion + "/"
	files := map[string][]byte{
		"/terraform.zip":         archive.Bytes(),
		dir + "t_SHA256SUMS":     sums,
		dir + "t_SHA256SUMS.sig": signature.Bytes(),
		dir + "index.json": fmt.Appendf(nil, `{"name":"terraform","version":%q,"shasums":"t_SHA256SUMS","shasums_signature":"t_SHA256SUMS.sig",
			"builds":[{"os":%q,"arch":%q,"filename":"terraform.zip","url":"/terraform.zip"}]}`, pinnedVersion, runtime.GOOS, runtime.GOARCH),
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		if strings.HasSuffix(req.URL.Path, ".json") {
			w.Header().Set("Content-Type", "application/json")
		}
		_, _ = w.Write(files[req.URL.Path])
	}))
	t.Cleanup(server.Close)

	r.ApiBaseURL, r.ArmoredPublicKey = server.URL, publicKey.String()
	return r, files
}

func TestOrderOfPreference(t *testing.T) {
	root := enterModuleWithoutTerraform(t)
	site, _ := startReleaseSite(t)
	for _, step := range []struct{ variable, value, want string }{
		{"PATH", root, "terraform"},
		{"TF_ACC_TERRAFORM_PATH", "../relative", "relative"},
		{"TERRAFORM", "tofu", "tofu"},
	} {
		want := filepath.Join(root, step.want)
		mustSucceed(t, os.WriteFile(want, nil, 0o700))
		t.Setenv(step.variable, step.value)
		if got, err := findOrInstall(t.Context(), site); got != want || err != nil {
			t.Errorf("with %s: got %q, %v; want %q", step.variable, got, err, want)
		}
	}

	t.Setenv("TERRAFORM", "misspelt")
	if got, err := findOrInstall(t.Context(), site); err == nil || !strings.Contains(err.Error(), "TERRAFORM") {
		t.Errorf("got %q, %v; want an error that names the variable", got, err)
	}
}

func TestInstallsOnceAtTheModuleRoot(t *testing.T) {
	want := filepath.Join(enterModuleWithoutTerraform(t), ".cache", "terraform-"+pinnedVersion, "terraform")
	site, files := startReleaseSite(t)
	for range 2 {
		got, err := findOrInstall(t.Context(), site)
		mustSucceed(t, err)
		content, err := os.ReadFile(got)
		if got != want || string(content) != releasedBinary {
			t.Errorf("got %q holding %q, %v; want %q", got, content, err, want)
		}
		clear(files)
	}
}

func TestAlteredDownloadLeavesNothingBehind(t *testing.T) {
	root := enterModuleWithoutTerraform(t)
	site, files := startReleaseSite(t)
	files["/terraform.zip"] = append(files["/terraform.zip"], 0)

	if _, err := findOrInstall(t.Context(), site); err == nil || !strings.Contains(err.Error(), "checksum") {
		t.Errorf("got %v, want a checksum mismatch", err)
	}
	if left, _ := filepath.Glob(filepath.Join(root, ".cache", "*", "*")); len(left) > 0 {
		t.Errorf("left behind: %q", left)
	}
}
