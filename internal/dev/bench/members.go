package main

import (
	"fmt"

	"terraform-provider-lineworks/internal/engine/settings"
)

// member is an entry of users.json. The teams and custom properties are the sandbox's sample data.
// Telephone is null until the benchmark sets it, to time an update.
type member struct {
	Email            string           `json:"email"`
	Name             memberName       `json:"name"`
	EmployeeNumber   string           `json:"employee_number"`
	PrivateEmail     string           `json:"private_email"`
	Telephone        *string          `json:"telephone"`
	Teams            []team           `json:"teams"`
	CustomProperties customProperties `json:"custom_properties"`
}

type memberName struct {
	Last          string `json:"last_name"`
	First         string `json:"first_name"`
	PhoneticLast  string `json:"phonetic_last_name"`
	PhoneticFirst string `json:"phonetic_first_name"`
}

type team struct {
	ID string `json:"org_unit_id"`
}

type customProperties struct {
	Hobby      string `json:"hobby"`
	Desk       int    `json:"desk"`
	ReviewDate string `json:"review_date"`
}

func memberKey(number int) string { return fmt.Sprintf("member%06d", number) }

// newMember makes members differ only in their key, so that replacing the key in one member's JSON gives another's.
func newMember(key string) member {
	return member{
		Email:            key + "@example.com",
		Name:             memberName{Last: "山田", First: "太郎" + key, PhoneticLast: "ヤマダ", PhoneticFirst: "タロウ"},
		EmployeeNumber:   key,
		PrivateEmail:     key + "@example.net",
		Teams:            []team{{"externalKey:sales"}, {"externalKey:dev"}},
		CustomProperties: customProperties{Hobby: "登山" + key, Desk: 42, ReviewDate: "2030-04-01"},
	}
}

// membersByKey is the content of users.json.
type membersByKey map[string]member

func newMembers(numbers []int) membersByKey {
	members := membersByKey{}
	for _, number := range numbers {
		members[memberKey(number)] = newMember(memberKey(number))
	}
	return members
}

func firstMemberNumbers(count int) []int {
	numbers := make([]int, count)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

// userResourceHCL and terraformDataHCL, the baseline that needs no provider, have the same for_each and the same values.
const (
	localsHCL = `
locals {
  users = jsondecode(file("${path.module}/users.json"))
}
`
	// A map of keys, not of objects: Terraform's work for each instance grows with the size of the for_each.
	forEachHCL = `
  for_each = { for k, _ in local.users : k => k }
`
	attributesHCL = `
  external_key      = each.key
  email             = local.users[each.key].email
  name              = local.users[each.key].name
  employee_number   = local.users[each.key].employee_number
  private_email     = local.users[each.key].private_email
  telephone         = local.users[each.key].telephone
  organizations     = [{ org_units = local.users[each.key].teams }]
  custom_properties = local.users[each.key].custom_properties
`
	requiredProviders = `terraform {
  required_providers {
    lineworks = { source = "` + settings.SourceAddress + `" }
  }
}
`
	userResourceHCL = requiredProviders + localsHCL + `resource "lineworks_user" "member" {` + forEachHCL + attributesHCL + "}\n"

	terraformDataHCL = localsHCL + `resource "terraform_data" "member" {` + forEachHCL + "  input = {" + attributesHCL + "  }\n}\n"
)
