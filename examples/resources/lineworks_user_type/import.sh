# By external key, or by resource ID.
terraform import lineworks_user_type.intern externalKey:INTERN
