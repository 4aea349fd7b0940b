# By external key, or by resource ID.
# In a domain other than the provider's, put that domain's ID first: 10000002/externalKey:PRINCIPAL.
terraform import lineworks_level.principal externalKey:PRINCIPAL
