package member

import (
	"maps"

	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	resourceschema "github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/dsschema"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// Record is a member in a data source: the profile, plus read-only names that would clutter every plan of a resource.
type Record struct {
	Profile
	UserTypeName        types.String `tfsdk:"user_type_name"`
	UserTypeExternalKey types.String `tfsdk:"user_type_external_key"`
	UserTypeCode        types.String `tfsdk:"user_type_code"`
	IsLeaveOfAbsence    types.Bool   `tfsdk:"is_leave_of_absence"`
}

type organizationRecord struct {
	organizationModel
	OrganizationName types.String `tfsdk:"organization_name"`
	LevelName        types.String `tfsdk:"level_name"`
	LevelExternalKey types.String `tfsdk:"level_external_key"`
	Executive        types.Bool   `tfsdk:"executive"`
}

type membershipRecord struct {
	membershipModel
	OrgUnitName         types.String `tfsdk:"org_unit_name"`
	OrgUnitEmail        types.String `tfsdk:"org_unit_email"`
	OrgUnitExternalKey  types.String `tfsdk:"org_unit_external_key"`
	PositionName        types.String `tfsdk:"position_name"`
	PositionExternalKey types.String `tfsdk:"position_external_key"`
}

type relationRecord struct {
	RelationModel
	ExternalKey types.String `tfsdk:"external_key"`
}

var (
	membershipRecordSchema = readOnlyWith(membershipSchema, map[string]schema.Attribute{
		"org_unit_name":         dsschema.ComputedString("The team's name."),
		"org_unit_email":        dsschema.ComputedString("The team's address."),
		"org_unit_external_key": dsschema.ComputedString("The team's external key."),
		"position_name":         dsschema.ComputedString("The position's name."),
		"position_external_key": dsschema.ComputedString("The position's external key."),
	})
	organizationRecordSchema = readOnlyWith(organizationSchema, map[string]schema.Attribute{
		"organization_name":  dsschema.ComputedString("The company's name."),
		"level_name":         dsschema.ComputedString("The level's name."),
		"level_external_key": dsschema.ComputedString("The level's external key."),
		"executive":          dsschema.ComputedBool("Whether the level is an executive one."),
		"org_units":          dsschema.ComputedObjectList("The member's teams in this domain.", membershipRecordSchema),
	})
	relationRecordSchema = readOnlyWith(relationSchema, map[string]schema.Attribute{
		"external_key": dsschema.ComputedString("The related member's external key."),
	})
	RecordAttributes = readOnlyWith(Attributes, map[string]schema.Attribute{
		"user_type_name":         dsschema.ComputedString("The user type's name."),
		"user_type_external_key": dsschema.ComputedString("The user type's external key."),
		"user_type_code":         dsschema.ComputedString("The user type's code."),
		"is_leave_of_absence":    dsschema.ComputedBool("Whether the member is on leave."),
		attrOrganizations:        dsschema.ComputedObjectList("The member's posts, one for each domain.", organizationRecordSchema),
		AttrRelations:            dsschema.ComputedObjectList("Related members, such as a manager.", relationRecordSchema),
	})

	membershipRecordType   = mapping.ObjectType(membershipRecordSchema)
	organizationRecordType = mapping.ObjectType(organizationRecordSchema)
	relationRecordType     = mapping.ObjectType(relationRecordSchema)
)

func readOnlyWith(base map[string]resourceschema.Attribute, more map[string]schema.Attribute) map[string]schema.Attribute {
	attributes := dsschema.ReadOnly(base)
	maps.Copy(attributes, more)
	return attributes
}

// NewRecord converts an API response. Empty collections are not null, so that a for expression over any of them works.
func NewRecord(u lineworks.User) Record {
	record := Record{
		UserTypeName:        mapping.FromText(u.UserTypeName),
		UserTypeExternalKey: mapping.FromText(u.UserTypeExternalKey),
		UserTypeCode:        mapping.FromText(u.UserTypeCode),
		IsLeaveOfAbsence:    types.BoolValue(u.LeaveOfAbsence.Value.IsLeaveOfAbsence),
	}
	rc := ruleContext{memberDomain: types.Int32Value(u.Domain()), readsAllCustomProperties: true} // rc is what the conversions need to know.
	// The table converts each attribute from fromReply(u), its form of the API user. The two lists left out have wider entries in a Record: see below.
	rc.attributeTable().Without(attrOrganizations, AttrRelations).Read(&record.Profile, fromReply(u))
	record.setComputed(fromReply(u))

	record.AliasEmails, record.I18nNames = dsschema.OrEmptyList(record.AliasEmails), dsschema.OrEmptyMap(record.I18nNames)
	if record.CustomProperties.IsNull() {
		record.CustomProperties = types.DynamicValue(DynamicObject(nil))
	}
	record.Relations = dsschema.Objects(relationRecordType, u.Relations.Value, func(relation lineworks.Relation) relationRecord {
		return relationRecord{relationFromAPI(relation), mapping.FromText(relation.ExternalKey)}
	})
	record.Organizations = dsschema.Objects(organizationRecordType, u.Organizations.Value, rc.organizationRules().organizationRecord)
	return record
}

func (r *organizationRules) organizationRecord(o lineworks.Organization) organizationRecord {
	record := organizationRecord{
		organizationModel: r.organizationModel(o),
		OrganizationName:  mapping.FromText(o.OrganizationName),
		LevelName:         mapping.FromText(o.LevelName),
		LevelExternalKey:  mapping.FromText(o.LevelExternalKey),
		Executive:         types.BoolValue(o.Executive),
	}
	record.OrgUnits = dsschema.Objects(membershipRecordType, o.OrgUnits.Value, func(m lineworks.Membership) membershipRecord {
		return membershipRecord{
			membershipModel:     r.membershipModel(m),
			OrgUnitName:         mapping.FromText(m.OrgUnitName),
			OrgUnitEmail:        mapping.FromText(m.OrgUnitEmail),
			OrgUnitExternalKey:  mapping.FromText(m.OrgUnitExternalKey),
			PositionName:        mapping.FromText(m.PositionName),
			PositionExternalKey: mapping.FromText(m.PositionExternalKey),
		}
	})
	return record
}
