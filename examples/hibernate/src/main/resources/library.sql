insert into Genre (code, name) values ('SF', 'Science fiction'), ('ROM', 'Romance');
insert into Branch (id, hours) values (1, '9 to 5');
insert into Author (id, version, name) values (1, 0, 'Mary Shelley'), (2, 0, 'Jane Austen');
insert into Book (id, shelfMark, title, copies, author_id) values (1, 'SHE-1', 'Frankenstein', 3, 1);
insert into Book (id, shelfMark, title, copies, author_id) values (2, 'SHE-2', 'The Last Man', 1, 1);
insert into Book (id, shelfMark, title, copies, author_id) values (3, 'AUS-1', 'Persuasion', 2, 2);
