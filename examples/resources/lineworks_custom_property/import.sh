# By name or by resource ID, in the provider's domain.
# In a domain other than the provider's, put that domain's ID first: 10000002/work_style.
terraform import lineworks_custom_property.work_style work_style
