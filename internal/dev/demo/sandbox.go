package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/lineworks/auth"
)

// cliPath is relative to the repository's root, where `make demo` runs.
var cliPath = filepath.Join("bin", "lineworks-tf")

var exportLine = regexp.MustCompile(`(?m)^export (\w+)='(.*)'$`)

// sandboxProcess is `lineworks-tf sandbox`, a local fake of the API, run as a user would run it.
type sandboxProcess struct {
	// env points the provider at the sandbox.
	env     map[string]string
	api     *lineworks.Client
	logPath string
	kill    context.CancelFunc
	exited  chan struct{}
}

func startSandbox(ctx context.Context, dir string, flags []string) (*sandboxProcess, error) {
	s := &sandboxProcess{logPath: filepath.Join(dir, "sandbox.log"), exited: make(chan struct{})}
	log, err := os.Create(s.logPath)
	if err != nil {
		return nil, err
	}
	defer log.Close()

	ctx, s.kill = context.WithCancel(ctx)
	envFile := filepath.Join(dir, "sandbox.env")
	command := exec.CommandContext(ctx, cliPath, append([]string{"sandbox", "--env-file", envFile}, flags...)...)
	command.Stderr = log
	if err := command.Start(); err != nil {
		s.kill()
		return nil, fmt.Errorf("starting the sandbox, which `make demo` builds: %w", err)
	}
	go func() {
		_ = command.Wait() // It ends by being killed, or has logged why.
		close(s.exited)
	}()

	if s.env, err = s.awaitEnvironment(envFile); err == nil {
		s.api, err = clientFor(s.env)
	}
	if err != nil {
		s.stop()
		return nil, err
	}
	return s, nil
}

func (s *sandboxProcess) stop() {
	s.kill()
	<-s.exited
}

// awaitEnvironment reads the file that the sandbox writes once it is ready.
func (s *sandboxProcess) awaitEnvironment(path string) (map[string]string, error) {
	script, err := os.ReadFile(path)
	for errors.Is(err, fs.ErrNotExist) {
		select {
		case <-s.exited:
			log, _ := os.ReadFile(s.logPath)
			return nil, fmt.Errorf("the sandbox ended before it was ready: %s", log)
		case <-time.After(20 * time.Millisecond):
			script, err = os.ReadFile(path)
		}
	}
	env := map[string]string{}
	for _, export := range exportLine.FindAllStringSubmatch(string(script), -1) {
		env[export[1]] = export[2]
	}
	return env, err
}

func clientFor(env map[string]string) (*lineworks.Client, error) {
	key, err := auth.ParseKey(env["LINEWORKS_PRIVATE_KEY"])
	if err != nil {
		return nil, err
	}
	account := auth.ServiceAccount{
		TokenURL:     env["LINEWORKS_TOKEN_URL"],
		ClientID:     env["LINEWORKS_CLIENT_ID"],
		ClientSecret: env["LINEWORKS_CLIENT_SECRET"],
		Account:      env["LINEWORKS_SERVICE_ACCOUNT"],
		Key:          key,
		Scopes:       []string{"directory"},
	}
	return lineworks.New(lineworks.Config{APIURL: env["LINEWORKS_API_URL"], Credentials: account.Credentials()}), nil
}

// loggedWrites returns the log line of every request so far that was neither a read nor a sign-in.
func (s *sandboxProcess) loggedWrites() ([]string, error) {
	log, err := os.ReadFile(s.logPath)
	return slices.DeleteFunc(strings.Split(string(log), "\n"), func(line string) bool {
		return line == "" || strings.HasPrefix(line, "GET ") || strings.HasPrefix(line, "POST /token ")
	}), err
}
