# By external key, or by resource ID.
terraform import lineworks_group.release externalKey:release
