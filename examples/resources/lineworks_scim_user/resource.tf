# The provider needs only scim_token, or LINEWORKS_SCIM_TOKEN.
resource "lineworks_scim_user" "ueda" {
  user_name          = "nao.ueda@example.com"
  name               = { family_name = "上田", given_name = "奈央" }
  external_key       = "S-1042"
  private_email      = "nao@example.net" # Without SSO, the invitation goes here.
  alias_emails       = ["n.ueda@example.com"]
  work_phone         = "03-5550-1042"
  preferred_language = "ja-JP"

  # She keeps this up to date herself.
  unmanaged_attributes = ["mobile_phone"]
}
