# By the owner's ID, external key or login. The prefix, org_unit/, user_type/ or user/, is needed only where several have the key.
terraform import lineworks_org_chart_restriction.interns user_type/externalKey:INTERN
terraform import lineworks_org_chart_restriction.imai riku.imai@example.com
