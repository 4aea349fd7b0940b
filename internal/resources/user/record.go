package user

import (
	"maps"

	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	resourceschema "github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/lookup"
	"terraform-provider-lineworks/internal/resources/mapping"
)

// record is a member as the data sources give them: the profile, with the
// names that the server only echoes. On a resource those would be noise in every plan.
type record struct {
	profile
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
	relationModel
	ExternalKey types.String `tfsdk:"external_key"`
}

var (
	membershipRecordSchema = extend(membershipSchema, map[string]schema.Attribute{
		"org_unit_name":         lookup.Text("The team's name."),
		"org_unit_email":        lookup.Text("The team's address."),
		"org_unit_external_key": lookup.Text("The team's external key."),
		"position_name":         lookup.Text("The position's name."),
		"position_external_key": lookup.Text("The position's external key."),
	})
	organizationRecordSchema = extend(organizationSchema, map[string]schema.Attribute{
		"organization_name":  lookup.Text("The company's name."),
		"level_name":         lookup.Text("The level's name."),
		"level_external_key": lookup.Text("The level's external key."),
		"executive":          lookup.Flag("Whether the level is an executive one."),
		"org_units":          lookup.List("The member's teams in this domain.", membershipRecordSchema),
	})
	relationRecordSchema = extend(relationSchema, map[string]schema.Attribute{
		"external_key": lookup.Text("The related member's external key."),
	})
	recordSchema = extend(profileSchema, map[string]schema.Attribute{
		"user_type_name":         lookup.Text("The user type's name."),
		"user_type_external_key": lookup.Text("The user type's external key."),
		"user_type_code":         lookup.Text("The user type's code."),
		"is_leave_of_absence":    lookup.Flag("Whether the member is on leave."),
		attrOrganizations:        lookup.List("The member's posts, one for each domain.", organizationRecordSchema),
		attrRelations:            lookup.List("Related members, such as a manager.", relationRecordSchema),
	})

	membershipRecordType   = mapping.ObjectType(membershipRecordSchema)
	organizationRecordType = mapping.ObjectType(organizationRecordSchema)
	relationRecordType     = mapping.ObjectType(relationRecordSchema)
)

func extend(base map[string]resourceschema.Attribute, more map[string]schema.Attribute) map[string]schema.Attribute {
	attributes := lookup.ReadOnly(base)
	maps.Copy(attributes, more)
	return attributes
}

// newRecord gives empty collections, not null, so that a for expression over any of them works.
func newRecord(u lineworks.User) record {
	r := record{
		UserTypeName:        mapping.FromText(u.UserTypeName),
		UserTypeExternalKey: mapping.FromText(u.UserTypeExternalKey),
		UserTypeCode:        mapping.FromText(u.UserTypeCode),
		IsLeaveOfAbsence:    types.BoolValue(u.LeaveOfAbsence.Value.IsLeaveOfAbsence),
	}
	f := facts{domain: types.Int32Value(u.Domain()), readsAllKeys: true}
	f.table().Without(attrOrganizations, attrRelations).Read(&r.profile, asMember(u))
	r.report(asMember(u))

	r.AliasEmails, r.I18nNames = lookup.OrEmptyList(r.AliasEmails), lookup.OrEmptyMap(r.I18nNames)
	if r.CustomProperties.IsNull() {
		r.CustomProperties = types.DynamicValue(objectOf(nil))
	}
	r.Relations = lookup.Objects(relationRecordType, u.Relations.Value, func(relation lineworks.Relation) relationRecord {
		return relationRecord{relationFromAPI(relation), mapping.FromText(relation.ExternalKey)}
	})
	r.Organizations = lookup.Objects(organizationRecordType, u.Organizations.Value, f.posts().organizationRecord)
	return r
}

func (p *posts) organizationRecord(o lineworks.Organization) organizationRecord {
	r := organizationRecord{
		organizationModel: p.organizationModel(o),
		OrganizationName:  mapping.FromText(o.OrganizationName),
		LevelName:         mapping.FromText(o.LevelName),
		LevelExternalKey:  mapping.FromText(o.LevelExternalKey),
		Executive:         types.BoolValue(o.Executive),
	}
	r.OrgUnits = lookup.Objects(membershipRecordType, o.OrgUnits.Value, func(m lineworks.Membership) membershipRecord {
		return membershipRecord{
			membershipModel:     p.membershipModel(m),
			OrgUnitName:         mapping.FromText(m.OrgUnitName),
			OrgUnitEmail:        mapping.FromText(m.OrgUnitEmail),
			OrgUnitExternalKey:  mapping.FromText(m.OrgUnitExternalKey),
			PositionName:        mapping.FromText(m.PositionName),
			PositionExternalKey: mapping.FromText(m.PositionExternalKey),
		}
	})
	return r
}
