# By external key, or by resource ID.
terraform import lineworks_org_unit.quality externalKey:quality
