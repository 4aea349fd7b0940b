# By associate ID, name or login name. Write name:0042 for a name that is all digits.
terraform import superoffice_user.berg IB
