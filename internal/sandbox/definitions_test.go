package sandbox_test

import (
	"fmt"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

const (
	properties = " /directory/users/custom-properties"
	shirt      = properties + "/shirt"
	twoOptions = `"options":[{"optionName":"a","displayName":"A"},{"optionName":"b","displayName":"B"}]`
)

func definition(name, more string) string {
	return overlay(fmt.Sprintf(`{"domainId":10000001,"propertyName":%[1]q,"displayName":%[1]q,"propertyType":"STRING"}`, name), more)
}

func TestDefinitionLifeCycle(t *testing.T) {
	s := start(t, sandbox.Options{})
	id := s.api("POST"+properties, definition("car", twoOptions)).is(201).has(
		"multiValued", "false", "mandatory", "false", "readAccessType", `"ALL"`, "writeAccessType", `"ADMIN"`,
		"i18nDisplayNames", "[]", "options.1", `{"displayName":"B","i18nDisplayNames":[],"optionName":"b"}`).text("customPropertyId")
	s.api("GET"+properties, "").has("customProperties.8.propertyName", `"car"`)
	s.addMember("mori", `"customProperties":{"car":"a","desk":1}`)
	s.api("PATCH"+properties+"/car", `{"displayName":"車"}`).is(200)
	s.api("GET"+properties+"/"+id, "").has("displayName", `"車"`, "options.#", "2")
	s.api("DELETE"+properties+"/"+id, "").is(204)
	s.api("DELETE"+properties+"/"+id, "").is(404)
	s.api("GET"+mori, "").has("customProperties", `{"desk":1}`)
}

func TestDefinitionsBelongToADomain(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.addMember("mori", `"customProperties":{"hobby":"釣り"}`)
	second := s.api("PATCH"+properties+"/hobby", `{"domainId":10000002,"mandatory":true}`).has("domainId", "10000002")
	path := properties + "/" + second.text("customPropertyId")
	s.api("DELETE"+path, "").is(404)
	s.api("DELETE"+path+"?domainId=10000002", "").is(204)
	s.api("GET"+mori, "").has("customProperties.hobby", `"釣り"`)
}

func TestDefinitionRefusals(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.refusesEach("POST"+properties, definition("car", ""), map[string][]string{
		"propertyName":     {"null", `"1a"`, `"a-b"`},
		"propertyType":     {"null", `"TEXT"`},
		"displayName":      {"null", long(21)},
		"i18nDisplayNames": {`[{"language":"en_US","name":` + long(21) + `}]`},
		"displayOrder":     {"0"},
		"readAccessType":   {`"ADMIN"`},
		"writeAccessType":  {`"ALL"`},
		"options":          {`[{"optionName":"a"}]`, "[" + repeated(`{"optionName":"a"}`, 2) + "]", `[{"optionName":"a"},{}]`},
	})
	s.refusesEach("PATCH"+shirt, "{}", map[string][]string{"propertyName": {`"shirt"`}, "propertyType": {`"DATE"`}, "multiValued": {"true"}})
	s.api("PATCH"+properties+"/desk", "{"+twoOptions+"}").refuses(400, "STRING")
	s.api("POST"+properties, definition("hobby", "")).refuses(409, "propertyName")
	s.api("PATCH"+shirt, `{"displayName":"趣味"}`).refuses(409, "displayName")
}

func TestAwkwardTenantDisguisesDefinitions(t *testing.T) {
	s := start(t, sandbox.Options{Behaviour: sandbox.Awkward(), Empty: true})
	s.console("POST"+properties, definition("car", `"i18nDisplayNames":[{"language":"ko_KR","name":"차"}]`)).is(201)
	s.api("GET"+properties, "").has("customAttributes.0.i18nDisplayNames", "[]", "customAttributes.0.displayOrder", "null")
	s.console("GET"+properties+"/car", "").has("i18nDisplayNames.#", "1")
}
