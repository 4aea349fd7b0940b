resource "lineworks_group" "first_aid" {
  name                 = "救護班"
  external_key         = "first-aid"
  administrators       = [lineworks_user.kondo.id]
  unmanaged_attributes = ["members"] # Or the two resources undo each other.
}

resource "lineworks_group_member" "imai" {
  group_id  = lineworks_group.first_aid.id
  member_id = lineworks_user.imai.id
}
