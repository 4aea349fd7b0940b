resource "lineworks_group" "release" {
  name           = "リリース連絡"
  external_key   = "release"
  administrators = [lineworks_user.kondo.id]
  use_message    = true

  members = [
    { id = lineworks_user.kondo.id },
    { id = "externalKey:dev", type = "ORGUNIT" },
  ]
}
