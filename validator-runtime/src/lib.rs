//! Refuses rows that PostgreSQL would refuse, naming every faulty field.
