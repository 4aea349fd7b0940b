# By user name, by external key, or by resource ID.
terraform import lineworks_scim_user.ueda nao.ueda@example.com
terraform import lineworks_scim_user.ueda externalKey:S-1042
