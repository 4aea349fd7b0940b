# As <group>/<type>/<member>, each of the two by ID or another reference.
terraform import lineworks_group_member.imai externalKey:first-aid/USER/riku.imai@example.com
