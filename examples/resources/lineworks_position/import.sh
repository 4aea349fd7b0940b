# By external key, or by resource ID.
terraform import lineworks_position.lead externalKey:LEAD
