set query_statistics true;

create table product (id bigint primary key, name varchar(80) not null, cents int not null);

insert into product values (1, 'Oat flakes', 349), (2, 'Honey', 799), (3, 'Rye flour', 259);
