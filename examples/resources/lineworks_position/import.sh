# By external key, or by resource ID.
terraform import lineworks_position.lead externalKey:LEAD

# In a domain other than the provider's, put that domain's ID first.
terraform import lineworks_position.lead 10000002/externalKey:LEAD
