package scim_test

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"terraform-provider-lineworks/internal/lineworks/scim"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/sandbox"
)

// anyMember draws from few values, so that two members often share some, and reaches the limits on aliases and names.
func anyMember(t *rapid.T) scim.User {
	oneOf := func(values ...text) jsonfield.Field[text] {
		return jsonfield.Set(rapid.SampledFrom(values).Draw(t, ""))
	}
	var addresses []text
	for _, letter := range "abcdefghijklmn" {
		addresses = append(addresses, text("x"+string(letter)+"@example.com"))
	}
	addresses = rapid.Permutation(addresses).Draw(t, "addresses")
	long := text(strings.Repeat("長", 70))
	return scim.User{
		UserName: jsonfield.Set(addresses[0]),
		Aliases:  jsonfield.Set[jsonfield.List[text]](addresses[1 : 1+rapid.SampledFrom([]int{0, 1, 2, 9, 10}).Draw(t, "aliases")]),
		Name: jsonfield.Set(rapid.SampledFrom([]scim.Name{
			{Family: "森"}, {Given: "葵"}, {Family: "森", Given: "葵"}, {Family: "原", Given: "O'Neil"}, {Family: long, Given: "葵"}, {Family: "森", Given: long}, {Family: long},
		}).Draw(t, "name")),
		ExternalID: oneOf("", "1", `"2"`), ExternalKey: oneOf("", "k1", "k2"), NickName: oneOf("", "もり", "Aoi"),
		PreferredLanguage: oneOf("ja-JP", "zh-TW"), Timezone: oneOf("Asia/Tokyo", "Asia/Seoul"), Active: jsonfield.Set(new(rapid.Bool().Draw(t, "active"))),
		PrivateEmail: oneOf("", "p@example.net", `"q\"@example.net`), WorkPhone: oneOf("", "1", "(2)#"), MobilePhone: oneOf("", "1", "+81\u30002"),
		MessengerID: oneOf("", "m", `a"] and \ <b>`, "森"),
	}
}

func comparableValues(u scim.User) []text {
	return append([]text{
		u.UserName.Value, u.Name.Value.Family, u.Name.Value.Given, u.ExternalID.Value, u.ExternalKey.Value, u.NickName.Value, u.PreferredLanguage.Value, u.Timezone.Value,
		map[bool]text{true: "suspended"}[u.Suspended()], u.PrivateEmail.Value, u.WorkPhone.Value, u.MobilePhone.Value, u.MessengerID.Value,
	}, slices.Sorted(slices.Values(u.Aliases.Value))...)
}

func TestTheOperationsFromAnyMemberToAnyOtherTurnTheOneIntoTheOther(t *testing.T) {
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		_ = seed.Value.Set("6") // A fixed seed makes the test repeatable. Setting a number cannot fail.
	}
	// Forgiving is the server that is easiest on a client, and Awkward the hardest. The third also refuses some forms of PATCH operation.
	strict := sandbox.Awkward()
	// A server that keeps the old login as an alias would add one that neither member has.
	strict.KeepsOldLoginAsAlias = false
	for name, behaviour := range map[string]sandbox.Behaviour{"forgiving": sandbox.Forgiving(), "awkward": strict, "forms refused": strict.WithSCIMFormsRefused(true)} {
		t.Run(name, func(t *testing.T) {
			tenant, ctx := mustStartTenant(t, sandbox.Options{Behaviour: behaviour}), t.Context()
			rapid.Check(t, func(t *rapid.T) {
				if err := tenant.Seed("/users", `{"userId": "m", "email": "first@example.com", "userName": {"lastName": "初", "firstName": "初"}}`); err != nil {
					t.Fatal(err)
				}
				defer tenant.CallAsAdmin("DELETE", "/users/m/forcedelete", "")
				for _, want := range []scim.User{anyMember(t), anyMember(t)} {
					current, _, err := tenant.client.Find(ctx, "m")
					if err == nil {
						current, err = tenant.client.Update(ctx, current, func(current scim.User) (from, to scim.User) { return current, want })
					}
					if err != nil {
						t.Fatal(err)
					}
					if diff := cmp.Diff(comparableValues(want), comparableValues(current)); diff != "" {
						t.Fatalf("the member (-want +got):\n%s", diff)
					}
					if again := scim.Operations(current, want); len(again) > 0 {
						t.Fatalf("operations are left: %s", again)
					}
				}
			})
		})
	}
}
