# By the team's external key or resource ID.
terraform import 'lineworks_org_unit_parent.office["hakata"]' externalKey:hakata
