# By external key, or by resource ID.
terraform import lineworks_level.principal externalKey:PRINCIPAL
