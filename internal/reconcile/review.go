package reconcile

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"fmt"
)

// Review is all that is needed to draw a plan as an org chart. It travels in the review attribute of lineworks_directory, since the JSON of a
// Terraform plan has no private state. The lineworks-tf command may be newer than the provider that wrote it, so its JSON keys must not change.
type Review struct {
	// Serial counts the applies, so that a plan differs from the state even if it repeats the last one's failed steps.
	Serial int `json:"serial"`
	// Digest identifies the requests that the plan will send, including values that Changes does not show.
	Digest string `json:"digest"`
	// Date is the day that was planned for, as YYYY-MM-DD.
	Date    string   `json:"date"`
	Changes []Change `json:"changes"`
	Before  Chart    `json:"before"`
	After   Chart    `json:"after"`
}

// Chart has the domain's teams, and the members who are on the staff list or have left it. What the plan creates has a made-up ID.
type Chart struct {
	Teams   []ChartTeam   `json:"teams"`
	Members []ChartMember `json:"members"`
}

// ChartTeam's Parent is an ID, and empty at the top level.
type ChartTeam struct {
	ID          string `json:"id"`
	Name        string `json:"name"`
	ExternalKey string `json:"external_key,omitempty"`
	Parent      string `json:"parent,omitempty"`
	Order       int    `json:"order,omitempty"`
	IsHidden    bool   `json:"is_hidden,omitempty"`
}

// ChartMember's Key is the member's key in the staff list, as in [Review.Changes]. Name is their old name in Before, and their new one in After.
type ChartMember struct {
	ID           string            `json:"id"`
	Key          string            `json:"key"`
	Name         string            `json:"name"`
	PhoneticName string            `json:"phonetic_name,omitempty"`
	Login        string            `json:"login"`
	Level        string            `json:"level,omitempty"`
	IsSuspended  bool              `json:"is_suspended,omitempty"`
	Memberships  []ChartMembership `json:"posts,omitempty"`
}

// ChartMembership's Team is an ID, and its Position a name.
type ChartMembership struct {
	Team      string `json:"team"`
	Position  string `json:"position,omitempty"`
	IsPrimary bool   `json:"is_primary,omitempty"`
	IsManager bool   `json:"is_manager,omitempty"`
}

// Encode returns the review as JSON, compressed with gzip and written in base64.
func (r Review) Encode() (string, error) {
	var packed bytes.Buffer
	zipper := gzip.NewWriter(&packed)
	if err := json.NewEncoder(zipper).Encode(r); err != nil {
		return "", err
	}
	err := zipper.Close()
	return base64.StdEncoding.EncodeToString(packed.Bytes()), err
}

func DecodeReview(text string) (Review, error) {
	var r Review
	unzipper, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, bytes.NewBufferString(text)))
	if err == nil {
		err = json.NewDecoder(unzipper).Decode(&r)
	}
	if err != nil {
		return r, fmt.Errorf("the review of a lineworks_directory cannot be read: %w", err)
	}
	return r, nil
}
