insert into Country (code, currency) values ('PT', 'EUR'), ('JP', 'JPY'), ('HR', 'HRK');
