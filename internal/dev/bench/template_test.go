package main

import (
	"encoding/json"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestEachCopyOfTheStateIsAMemberOfItsOwn(t *testing.T) {
	one := stateTemplate(`{"version": 4, "resources": [{"type": "lineworks_user", "instances": [
		{"index_key": "member000000", "attributes": {"id": "first", "email": "member000000@example.com"}, "private": "e30="}]}]}`)
	many, err := one.copyForMembers([]int{0, 12})
	if err != nil {
		t.Fatal(err)
	}

	type attributes struct{ ID, Email string }
	type instance struct {
		Key        string `json:"index_key"`
		Attributes attributes
		Private    string
	}
	var got struct {
		Resources []struct{ Instances []instance }
	}
	if err := json.Unmarshal(many, &got); err != nil {
		t.Fatal(err)
	}
	want := []instance{ // Each copy gets a made-up ID that ends in the member's number.
		{"member000000", attributes{"bench000-0000-4000-8000-000000000000", "member000000@example.com"}, "e30="},
		{"member000012", attributes{"bench000-0000-4000-8000-000000000012", "member000012@example.com"}, "e30="},
	}
	if diff := cmp.Diff(want, got.Resources[0].Instances); diff != "" {
		t.Error(diff)
	}
}
