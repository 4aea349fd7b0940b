# Interns see their own team, and HR with its sub-teams.
resource "lineworks_org_chart_restriction" "interns" {
  user_type_id = lineworks_user_type.intern.id
  type         = "ONLY_MY_AND_SPECIFIED_ORGUNIT"
  org_units    = [{ org_unit_id = "externalKey:hr", include_sub_org_units = true }]
}

# One member sees only themselves, whatever their user type and team allow.
resource "lineworks_org_chart_restriction" "imai" {
  user_id = lineworks_user.imai.id
  type    = "ONLY_ME"
}
