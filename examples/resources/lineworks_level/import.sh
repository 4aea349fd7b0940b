# By external key, or by resource ID.
terraform import lineworks_level.principal externalKey:PRINCIPAL

# In a domain other than the provider's, put that domain's ID first.
terraform import lineworks_level.principal 10000002/externalKey:PRINCIPAL
