# By external key, or by resource ID.
# In a domain other than the provider's, put that domain's ID first: 10000002/externalKey:LEAD.
terraform import lineworks_position.lead externalKey:LEAD
