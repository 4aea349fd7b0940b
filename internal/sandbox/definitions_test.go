package sandbox_test

import (
	"fmt"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// The paths start with a space so that they can follow a method. The sandbox's ready-made objects include the custom properties shirt, desk and hobby.
const (
	definitionsPath     = " /directory/users/custom-properties"
	shirtDefinitionPath = definitionsPath + "/shirt"
	twoOptionsProperty  = `"options":[{"optionName":"a","displayName":"A"},{"optionName":"b","displayName":"B"}]`
)

func customPropertyJSON(name, more string) string {
	return withProperties(fmt.Sprintf(`{"domainId":10000001,"propertyName":%[1]q,"displayName":%[1]q,"propertyType":"STRING"}`, name), more)
}

func TestDefinitionLifeCycle(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	id := s.callAPI("POST"+definitionsPath, customPropertyJSON("car", twoOptionsProperty)).expectStatus(201).expectJSON(
		"multiValued", "false", "mandatory", "false", "readAccessType", `"ALL"`, "writeAccessType", `"ADMIN"`,
		"i18nDisplayNames", "[]", "options.1", `{"displayName":"B","i18nDisplayNames":[],"optionName":"b"}`).textAt("customPropertyId")
	s.callAPI("GET"+definitionsPath, noBody).expectJSON("customProperties.8.propertyName", `"car"`)
	s.addMember("mori", `"customProperties":{"car":"a","desk":1}`)
	s.callAPI("PATCH"+definitionsPath+"/car", `{"displayName":"車"}`).expectStatus(200)
	s.callAPI("GET"+definitionsPath+"/"+id, noBody).expectJSON("displayName", `"車"`, "options.#", "2")
	s.callAPI("DELETE"+definitionsPath+"/"+id, noBody).expectStatus(204)
	s.callAPI("DELETE"+definitionsPath+"/"+id, noBody).expectStatus(404)
	s.callAPI("GET"+moriPath, noBody).expectJSON("customProperties", `{"desk":1}`)
}

func TestDefinitionsBelongToADomain(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.addMember("mori", `"customProperties":{"hobby":"釣り"}`)
	second := s.callAPI("PATCH"+definitionsPath+"/hobby", `{"domainId":10000002,"mandatory":true}`).expectJSON("domainId", "10000002")
	path := definitionsPath + "/" + second.textAt("customPropertyId")
	s.callAPI("DELETE"+path, noBody).expectStatus(404)
	s.callAPI("DELETE"+path+"?domainId=10000002", noBody).expectStatus(204)
	s.callAPI("GET"+moriPath, noBody).expectJSON("customProperties.hobby", `"釣り"`)
}

func TestDefinitionRefusals(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.expectEachValueRefused("POST"+definitionsPath, customPropertyJSON("car", noProperties), map[string][]string{
		"propertyName":     {"null", `"1a"`, `"a-b"`},
		"propertyType":     {"null", `"TEXT"`},
		"displayName":      {"null", jsonStringOfLength(21)},
		"i18nDisplayNames": {`[{"language":"en_US","name":` + jsonStringOfLength(21) + `}]`},
		"displayOrder":     {"0"},
		"readAccessType":   {`"ADMIN"`},
		"writeAccessType":  {`"ALL"`},
		"options":          {`[{"optionName":"a"}]`, "[" + repeatWithCommas(`{"optionName":"a"}`, 2) + "]", `[{"optionName":"a"},{}]`},
	})
	s.expectEachValueRefused("PATCH"+shirtDefinitionPath, "{}", map[string][]string{"propertyName": {`"shirt"`}, "propertyType": {`"DATE"`}, "multiValued": {"true"}})
	s.callAPI("PATCH"+definitionsPath+"/desk", "{"+twoOptionsProperty+"}").expectError(400, "STRING")
	s.callAPI("POST"+definitionsPath, customPropertyJSON("hobby", noProperties)).expectError(409, "propertyName")
	s.callAPI("PATCH"+shirtDefinitionPath, `{"displayName":"趣味"}`).expectError(409, "displayName")
}

// The Awkward behaviour is the one that is hardest on a client, wherever the vendor's documents leave a question open.
func TestAwkwardTenantDisguisesDefinitions(t *testing.T) {
	s := startSandbox(t, sandbox.Options{Behaviour: sandbox.Awkward(), NoReadyMadeObjects: true})
	s.callAsAdmin("POST"+definitionsPath, customPropertyJSON("car", `"i18nDisplayNames":[{"language":"ko_KR","name":"차"}]`)).expectStatus(201)
	s.callAPI("GET"+definitionsPath, noBody).expectJSON("customAttributes.0.i18nDisplayNames", "[]", "customAttributes.0.displayOrder", "null")
	s.callAsAdmin("GET"+definitionsPath+"/car", noBody).expectJSON("i18nDisplayNames.#", "1")
}
