# By the owner's ID or external key. The prefix, org_unit/ or user_type/, is needed only where both have the key.
terraform import lineworks_org_chart_restriction.interns user_type/externalKey:INTERN
