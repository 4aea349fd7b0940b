# By login, by external key, or by resource ID.
terraform import lineworks_user.kondo mio.kondo@example.com
terraform import lineworks_user.kondo externalKey:S-1007
